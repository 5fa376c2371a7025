package blocks

import (
	"math"
	"sync/atomic"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// strideBits: the directory knows the block of one position in so many.
const strideBits = 6

// Directory finds things in a job's stored graph. It is safe for concurrent use.
type Directory struct {
	vertices int
	starts   []uint32 // with one more, past every position
	nearby   []uint32 // for each stride of positions, the block of its first

	// Made on first use, since few programs look a vertex up.
	positions atomic.Pointer[[]uint32]
	names     atomic.Pointer[nameIndex]
}

// NewDirectory returns the directory of a graph with so many vertices, whose blocks begin at starts.
func NewDirectory(starts []uint32, vertices int) *Directory {
	d := &Directory{vertices: vertices, starts: append(starts[:len(starts):len(starts)], math.MaxUint32), nearby: make([]uint32, vertices>>strideBits+1)}
	index := 0
	for stride := range d.nearby {
		for d.starts[index+1] <= uint32(stride)<<strideBits {
			index++
		}
		d.nearby[stride] = uint32(index)
	}
	return d
}

// Len returns the number of blocks.
func (d *Directory) Len() int { return len(d.starts) - 1 }

// IndexOf returns which block holds a position.
func (d *Directory) IndexOf(position uint32) int {
	index := int(d.nearby[position>>strideBits])
	for d.starts[index+1] <= position {
		index++
	}
	return index
}

// Graph is one thread's way to a job's blocks. It holds on to those that it has used, within a budget.
type Graph struct {
	*Directory
	load   func(index int) *Block
	budget int
	held   []*Block
	size   int
	last   *Block   // stays empty in a changed graph, where a row may stand in for any vertex of a block
	edits  *overlay // nil for the graph as it was stored
}

// NewGraph returns a graph that asks load for each block that it lacks.
func NewGraph(directory *Directory, budget int, load func(index int) *Block) *Graph {
	return &Graph{Directory: directory, load: load, budget: budget, held: make([]*Block, directory.Len()), last: &Block{}}
}

// Block returns the block that holds a position.
func (g *Graph) Block(position uint32) *Block {
	if g.last.Has(position) {
		return g.last
	}
	return g.find(position)
}

func (g *Graph) find(position uint32) *Block {
	if g.edits == nil {
		index := g.IndexOf(position)
		if g.held[index] == nil {
			g.hold(index)
		}
		g.last = g.held[index]
		return g.last
	}
	if row := g.edits.row(position); row != nil {
		return row
	}
	return g.stored(position)
}

func (g *Graph) stored(position uint32) *Block {
	index := g.IndexOf(position)
	if g.held[index] == nil {
		g.hold(index)
	}
	return g.held[index]
}

func (g *Graph) hold(index int) {
	block := g.load(index)
	if g.size+block.Size() > g.budget {
		clear(g.held)
		g.size = 0
	}
	g.held[index] = block
	g.size += block.Size()
}

// Arcs returns the edges of the vertex at a position.
func (g *Graph) Arcs(position uint32) Arcs { return g.Block(position).Arcs(position) }

// Name returns the name of the vertex at a position.
func (g *Graph) Name(position uint32) string { return g.naming(position).Name(position) }

// ID returns the number, in the user's graph, of the vertex at a position.
func (g *Graph) ID(position uint32) uint32 {
	block := g.naming(position)
	return block.IDs[position-block.First]
}

// naming is Block for a name or an ID.
func (g *Graph) naming(position uint32) *Block {
	if g.last.Has(position) {
		return g.last
	}
	return g.findNaming(position)
}

// findNaming spares the look for a row, since the stored names and IDs hold until a vertex is dropped.
func (g *Graph) findNaming(position uint32) *Block {
	if g.edits != nil && (g.edits.dropped || int(position) >= g.vertices) {
		return g.find(position)
	}
	index := g.IndexOf(position)
	if g.held[index] == nil {
		g.hold(index)
	}
	if g.edits == nil {
		g.last = g.held[index]
	}
	return g.held[index]
}

// Vertices returns how many the graph has.
func (g *Graph) Vertices() int {
	if g.edits == nil {
		return g.vertices
	}
	return g.edits.table.Lens[cells.Values]
}

// all yields every position, with its block.
func (g *Graph) all(yield func(uint32, *Block) bool) {
	for position := range uint32(g.Vertices()) {
		if !yield(position, g.Block(position)) {
			return
		}
	}
}

func (g *Graph) allStored(yield func(*Block) bool) {
	for _, first := range g.starts[:g.Len()] {
		if !yield(g.stored(first)) {
			return
		}
	}
}
