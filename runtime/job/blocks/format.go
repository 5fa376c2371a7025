package blocks

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// A block that has no details keeps the first version.
const (
	simpleVersion   = 1
	detailedVersion = 2
)

// Encode returns the block's stored form.
func (b *Block) Encode() []byte {
	const headerBytes = 64
	dst := make([]byte, 0, headerBytes+b.Size())
	version := detailedVersion
	if b.detailsSize() == 0 {
		version = simpleVersion
	}
	dst = codec.AppendUint(dst, version)
	dst = codec.AppendUint(dst, b.First)
	dst = codec.AppendArray(dst, b.IDs)
	dst = codec.AppendDeltas(dst, b.nameStarts[1:])
	dst = codec.AppendBytes(dst, b.names)
	dst = codec.AppendArray(dst, b.Inputs)
	dst = codec.AppendDeltas(dst, b.arcStarts[1:])
	dst = codec.AppendArray(dst, b.targets)
	dst = codec.AppendBytes(dst, b.directions)
	dst = codec.AppendArray(dst, b.outWeights)
	dst = codec.AppendArray(dst, b.inWeights)
	dst = codec.AppendArray(dst, b.pairs)
	if version == simpleVersion {
		return dst
	}
	return b.appendDetails(dst)
}

// DecodeAt reads one block of a graph with so many vertices, whose blocks begin at starts. It aliases data.
func DecodeAt(data []byte, starts []uint32, index, vertices int) (*Block, error) {
	r := codec.NewReader(data)
	version := r.VersionUpTo("a graph block", detailedVersion)
	b := &Block{
		First:      r.Uint32(),
		IDs:        codec.Array[uint32](r),
		nameStarts: slices.Insert(r.Deltas(), 0, 0),
		names:      r.Text(),
		Inputs:     codec.Array[float64](r),
		arcStarts:  slices.Insert(r.Deltas(), 0, 0),
		targets:    codec.Array[uint32](r),
		directions: r.Bytes(),
		outWeights: codec.Array[float64](r),
		inWeights:  codec.Array[float64](r),
		pairs:      codec.Array[uint32](r),
	}
	if version == detailedVersion {
		b.details = readDetails(r)
	}
	end := vertices
	if index+1 < len(starts) {
		end = int(starts[index+1])
	}
	r.Require(b.First == starts[index] && int(b.First)+len(b.IDs) == end && b.consistent(vertices) && b.detailsConsistent())
	if err := r.End(); err != nil {
		return nil, err
	}
	return b, nil
}

// consistent reports whether every look-up in the block stays within its arrays.
func (b *Block) consistent(vertices int) bool {
	size := len(b.IDs)
	arcs := len(b.targets)
	cuts := func(starts []uint32, total int) bool {
		return len(starts) == size+1 && slices.IsSorted(starts) && int(starts[size]) == total
	}
	inGraph := func(positions []uint32) bool { return len(positions) == 0 || int(slices.Max(positions)) < vertices }
	for _, length := range []int{len(b.directions), len(b.outWeights), len(b.inWeights), len(b.pairs)} {
		if length != 0 && length != arcs {
			return false
		}
	}
	return size > 0 && (len(b.Inputs) == 0 || len(b.Inputs) == size) &&
		cuts(b.nameStarts, len(b.names)) && cuts(b.arcStarts, arcs) && inGraph(b.IDs) && inGraph(b.targets)
}
