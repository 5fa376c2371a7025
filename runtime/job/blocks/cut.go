package blocks

import (
	"slices"
	"strings"
	"unsafe"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

// A block ends once it has this many vertices or arcs: about a megabyte.
const (
	maxVertices = 1 << 14
	maxArcs     = 1 << 17
)

// Cutter cuts a graph into blocks, one at a time and in any order.
type Cutter struct {
	Starts []uint32 // each block's first position
	// EdgeCells is the number of cells that the edges need.
	EdgeCells int
	// Attributes go into the blocks. Set them before the first is built.
	Attributes Attributes

	g         *graphs.Graph
	layout    *layout.Layout
	inputs    []float64
	firstPair []uint32 // for each vertex, less its neighbours below it, so that an arc's index finds its pair
}

// NewCutter plans a graph's blocks. The inputs, by vertex, may be nil.
func NewCutter(g *graphs.Graph, l *layout.Layout, inputs []float64, edgeData bool) *Cutter {
	c := &Cutter{g: g, layout: l, inputs: inputs}
	vertices := maxVertices
	arcs := 0
	for position, v := range l.Vertex {
		if vertices == maxVertices || arcs >= maxArcs {
			c.Starts = append(c.Starts, uint32(position))
			vertices = 0
			arcs = 0
		}
		vertices++
		arcs += g.Degree(int(v))
	}
	if edgeData {
		c.firstPair = make([]uint32, g.NumVertices())
		for v := range c.firstPair {
			below, _ := slices.BinarySearch(g.Neighbors(v), uint32(v))
			c.firstPair[v] = uint32(c.EdgeCells - below)
			c.EdgeCells += len(g.Neighbors(v)) - below
		}
		if g.Directed() {
			c.EdgeCells *= 2
		}
	}
	return c
}

// Block builds one block. It is safe for concurrent use.
func (c *Cutter) Block(index int) *Block {
	end := len(c.layout.Vertex)
	if index+1 < len(c.Starts) {
		end = int(c.Starts[index+1])
	}
	b := &Block{First: c.Starts[index], IDs: c.layout.Vertex[c.Starts[index]:end]}
	c.addNames(b)
	c.addDetails(b)
	b.arcStarts = make([]uint32, len(b.IDs)+1)
	for i, v := range b.IDs {
		b.arcStarts[i+1] = b.arcStarts[i] + uint32(c.g.Degree(int(v)))
		if c.inputs != nil {
			b.Inputs = append(b.Inputs, c.inputs[v])
		}
	}
	if c.shareArcs(b) {
		return b
	}
	arcs := int(b.arcStarts[len(b.IDs)])
	b.targets = make([]uint32, 0, arcs)
	if c.g.Weighted() {
		b.outWeights = make([]float64, 0, arcs)
	}
	for _, v := range b.IDs {
		b.targets = append(b.targets, c.g.Neighbors(int(v))...)
	}
	// In a loop of their own, the cache misses of many look-ups overlap.
	for i, neighbor := range b.targets {
		b.targets[i] = c.layout.Position[neighbor]
	}
	if c.firstPair != nil || c.g.Directed() || c.g.Weighted() {
		for _, v := range b.IDs {
			c.describeArcs(b, int(v))
		}
	}
	return b
}

func (c *Cutter) addNames(b *Block) {
	const usualName = 7 // bytes
	var names strings.Builder
	names.Grow(usualName * len(b.IDs))
	b.nameStarts = make([]uint32, len(b.IDs)+1)
	for i, v := range b.IDs {
		names.WriteString(c.g.Name(int(v)))
		b.nameStarts[i+1] = uint32(names.Len())
	}
	b.names = names.String()
}

// shareArcs lets a block use the graph's own arrays where they are what it would copy, which saves a second graph in memory.
func (c *Cutter) shareArcs(b *Block) bool {
	if !c.layout.Natural || c.g.Directed() || c.firstPair != nil {
		return false
	}
	targets, shared := joinRows(b.IDs, c.g.Neighbors)
	weights, weightsShared := joinRows(b.IDs, c.g.OutWeights)
	if !shared || !weightsShared {
		return false
	}
	b.targets = targets
	b.outWeights = weights
	return true
}

// joinRows returns the vertices' rows as one slice, if they lie end to end.
func joinRows[T any](vertices []uint32, row func(v int) []T) (joined []T, ok bool) {
	var first *T
	length := 0
	for _, v := range vertices {
		next := row(int(v))
		if len(next) == 0 {
			continue
		}
		if first == nil {
			first = &next[0]
		}
		if uintptr(unsafe.Pointer(&next[0]))-uintptr(unsafe.Pointer(first)) != uintptr(length)*unsafe.Sizeof(*first) {
			return nil, false
		}
		length += len(next)
	}
	return unsafe.Slice(first, length), true
}

// describeArcs adds what a vertex's arcs have beside their targets.
func (c *Cutter) describeArcs(b *Block, v int) {
	g := c.g
	if c.firstPair != nil {
		for _, neighbor := range g.Neighbors(v) {
			b.pairs = append(b.pairs, c.pair(uint32(v), neighbor))
		}
	}
	if !g.Directed() {
		b.outWeights = append(b.outWeights, g.OutWeights(v)...)
		return
	}
	out := side{g.Out(v), g.OutWeights(v)}
	in := side{g.In(v), g.InWeights(v)}
	for _, neighbor := range g.Neighbors(v) {
		outBit, outWeight := out.take(neighbor, Out)
		inBit, inWeight := in.take(neighbor, In)
		b.directions = append(b.directions, outBit|inBit)
		if g.Weighted() {
			b.outWeights = append(b.outWeights, outWeight)
			b.inWeights = append(b.inWeights, inWeight)
		}
	}
}

func (c *Cutter) pair(u, v uint32) uint32 {
	low := min(u, v)
	high := max(u, v)
	at, _ := slices.BinarySearch(c.g.Neighbors(int(low)), high)
	return c.firstPair[low] + uint32(at)
}

// EdgeCell returns the number, among the edges' cells, of the edge between two vertices of the graph.
func (c *Cutter) EdgeCell(from, to int) uint32 {
	pair := c.pair(uint32(from), uint32(to))
	switch {
	case !c.g.Directed():
		return pair
	case c.layout.Position[from] < c.layout.Position[to]:
		return 2 * pair
	}
	return 2*pair + 1
}

// side is what is left of a vertex's sorted edges in one direction.
type side struct {
	targets []uint32
	weights []float64
}

func (s *side) take(neighbor uint32, bit byte) (found byte, weight float64) {
	if len(s.targets) == 0 || s.targets[0] != neighbor {
		return 0, 0
	}
	s.targets = s.targets[1:]
	if len(s.weights) > 0 {
		weight = s.weights[0]
		s.weights = s.weights[1:]
	}
	return bit, weight
}
