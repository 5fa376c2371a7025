package blocks

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

const version = 1

// The bits of an arc's direction. An undirected edge has both.
const (
	Out byte = 1 << iota
	In
)

// Block is a run of vertices. Each has one arc per neighbour, in the order of the
// neighbours' numbers in the user's graph, so that no result depends on the layout.
type Block struct {
	First    uint32
	IDs      []uint32 // each vertex's number in the user's graph
	nameEnds []uint32
	names    string
	Inputs   []float64 // if the job has any

	arcEnds    []uint32
	targets    []uint32
	directions []byte    // if the graph is directed
	outWeights []float64 // if it is weighted
	inWeights  []float64 // if it is both
	pairs      []uint32  // if the program has edge data: the number of the pair of vertices
}

// Arcs are one vertex's edges.
type Arcs struct {
	Targets []uint32
	block   *Block
	first   int
}

// Has reports whether the block holds a position.
func (b *Block) Has(position uint32) bool { return position-b.First < uint32(len(b.IDs)) }

func span(ends []uint32, i uint32) (from, to uint32) {
	if i > 0 {
		from = ends[i-1]
	}
	return from, ends[i]
}

// Name returns the name of the vertex at a position.
func (b *Block) Name(position uint32) string {
	from, to := span(b.nameEnds, position-b.First)
	return b.names[from:to]
}

// Arcs returns the edges of the vertex at a position.
func (b *Block) Arcs(position uint32) Arcs {
	from, to := span(b.arcEnds, position-b.First)
	return Arcs{Targets: b.targets[from:to], block: b, first: int(from)}
}

// Size returns about how many bytes the block takes in memory.
func (b *Block) Size() int {
	return 4*(3*len(b.IDs)+len(b.targets)+len(b.pairs)) + 8*(len(b.Inputs)+len(b.outWeights)+len(b.inWeights)) +
		len(b.names) + len(b.directions)
}

// Direction returns the bits of arc i.
func (a *Arcs) Direction(i int) byte {
	if len(a.block.directions) == 0 {
		return Out | In
	}
	return a.block.directions[a.first+i]
}

// Count returns how many arcs have a direction.
func (a *Arcs) Count(direction byte) (count int) {
	if len(a.block.directions) == 0 {
		return len(a.Targets)
	}
	for i := range a.Targets {
		if a.Direction(i)&direction != 0 {
			count++
		}
	}
	return count
}

// Weight returns the weight of arc i's edge in one direction, which is 1 in an unweighted graph.
func (a *Arcs) Weight(i int, direction byte) float64 {
	switch {
	case len(a.block.outWeights) == 0:
		return 1
	case direction == In && len(a.block.inWeights) > 0:
		return a.block.inWeights[a.first+i]
	}
	return a.block.outWeights[a.first+i]
}

// HasEdgeData reports whether the edges have cells.
func (a *Arcs) HasEdgeData() bool { return len(a.block.pairs) > 0 }

// EdgeCell returns the number, among the edges' cells, of arc i's edge in one direction.
// own is the position of the arcs' vertex.
func (a *Arcs) EdgeCell(own uint32, i int, direction byte) uint32 {
	pair := a.block.pairs[a.first+i]
	switch {
	case len(a.block.directions) == 0:
		return pair
	case (own < a.Targets[i]) == (direction == Out):
		return 2 * pair
	}
	return 2*pair + 1
}

// Encode returns the block's stored form.
func (b *Block) Encode() []byte {
	dst := codec.AppendUint(make([]byte, 0, b.Size()+64), version)
	dst = codec.AppendWords(codec.AppendUint(dst, b.First), b.IDs)
	dst = codec.AppendBytes(codec.AppendDeltas(dst, b.nameEnds), b.names)
	dst = codec.AppendFloats(dst, b.Inputs)
	dst = codec.AppendWords(codec.AppendDeltas(dst, b.arcEnds), b.targets)
	dst = codec.AppendBytes(dst, b.directions)
	dst = codec.AppendFloats(codec.AppendFloats(dst, b.outWeights), b.inWeights)
	return codec.AppendWords(dst, b.pairs)
}

// DecodeAt reads one block of a graph with so many vertices, whose blocks begin at starts.
func DecodeAt(data []byte, starts []uint32, index, vertices int) (*Block, error) {
	end := vertices
	if index+1 < len(starts) {
		end = int(starts[index+1])
	}
	r := codec.NewReader(data)
	r.Version("a graph block", version)
	b := &Block{
		First: r.Uint32(), IDs: r.Words(), nameEnds: r.Deltas(), names: r.Text(), Inputs: r.Floats(),
		arcEnds: r.Deltas(), targets: r.Words(), directions: slices.Clone(r.Bytes()),
		outWeights: r.Floats(), inWeights: r.Floats(), pairs: r.Words(),
	}
	size, arcs := len(b.IDs), len(b.targets)
	cuts := func(ends []uint32, total int) bool {
		return len(ends) == size && size > 0 && slices.IsSorted(ends) && int(ends[size-1]) == total
	}
	below := func(numbers []uint32) bool { return len(numbers) == 0 || int(slices.Max(numbers)) < vertices }
	r.Require(cuts(b.nameEnds, len(b.names)) && cuts(b.arcEnds, arcs) && below(b.IDs) && below(b.targets))
	r.Require(b.First == starts[index] && int(b.First)+size == end && (len(b.Inputs) == 0 || len(b.Inputs) == size))
	for _, length := range []int{len(b.directions), len(b.outWeights), len(b.inWeights), len(b.pairs)} {
		r.Require(length == 0 || length == arcs)
	}
	if err := r.End(); err != nil {
		return nil, err
	}
	return b, nil
}

// IndexOf returns which block holds a position, given each block's first one.
func IndexOf(starts []uint32, position uint32) int {
	index, found := slices.BinarySearch(starts, position)
	if found {
		return index
	}
	return index - 1
}
