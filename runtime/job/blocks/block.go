package blocks

import (
	"slices"
)

// The bits of an arc's direction. An undirected edge has both.
const (
	Out byte = 1 << iota
	In
)

// Block is a run of vertices. Each has one arc per neighbour, in the order of the
// neighbours' numbers in the user's graph, so that no result depends on the layout.
type Block struct {
	First      uint32
	IDs        []uint32 // each vertex's number in the user's graph
	nameStarts []uint32 // with one more for the end
	names      string
	Inputs     []float64 // if the job has any

	arcStarts  []uint32 // with one more for the end
	targets    []uint32
	directions []byte    // if the graph is directed
	outWeights []float64 // if it is weighted
	inWeights  []float64 // if it is both
	pairs      []uint32  // if the program has edge data: the number of the pair of vertices

	details
}

// Arcs are one vertex's edges.
type Arcs struct {
	Targets []uint32
	block   *Block
	first   int
}

// Has reports whether the block holds a position.
func (b *Block) Has(position uint32) bool { return position-b.First < uint32(len(b.IDs)) }

// Name returns the name of the vertex at a position.
func (b *Block) Name(position uint32) string {
	bounds := b.nameStarts[position-b.First:]
	return b.names[bounds[0]:bounds[1]]
}

// Arcs returns the edges of the vertex at a position.
func (b *Block) Arcs(position uint32) (arcs Arcs) {
	arcs.Load(b, position)
	return arcs
}

// Load is Block.Arcs in place. On a hot path that is several times as fast as a copy of the result.
func (a *Arcs) Load(b *Block, position uint32) {
	bounds := b.arcStarts[position-b.First:]
	a.Targets = b.targets[bounds[0]:bounds[1]:bounds[1]]
	a.block = b
	a.first = int(bounds[0])
}

// Size returns about how many bytes the block takes in memory.
func (b *Block) Size() int {
	return 4*(3*len(b.IDs)+len(b.targets)+len(b.pairs)) + 8*(len(b.Inputs)+len(b.outWeights)+len(b.inWeights)) +
		len(b.names) + len(b.directions) + b.detailsSize()
}

// Directions returns the bits of each arc, or nil if the graph is undirected.
func (a *Arcs) Directions() []byte {
	if len(a.block.directions) == 0 {
		return nil
	}
	return a.block.directions[a.first:][:len(a.Targets)]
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
	if len(a.block.directions) == 0 || direction == Out|In {
		return len(a.Targets)
	}
	for _, bits := range a.Directions() {
		if bits&direction != 0 {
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

// IndexOf returns which block holds a position, given each block's first one.
func IndexOf(starts []uint32, position uint32) int {
	index, found := slices.BinarySearch(starts, position)
	if found {
		return index
	}
	return index - 1
}
