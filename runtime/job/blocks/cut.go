package blocks

import (
	"slices"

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

	g         *graphs.Graph
	layout    *layout.Layout
	inputs    []float64
	firstPair []uint32 // for each vertex, less its neighbours below it, so that an arc's index finds its pair
}

// NewCutter plans a graph's blocks. The inputs, by vertex, may be nil.
func NewCutter(g *graphs.Graph, l *layout.Layout, inputs []float64, edgeData bool) *Cutter {
	c := &Cutter{g: g, layout: l, inputs: inputs}
	vertices, arcs := maxVertices, 0
	for position, v := range l.Vertex {
		if vertices == maxVertices || arcs >= maxArcs {
			c.Starts, vertices, arcs = append(c.Starts, uint32(position)), 0, 0
		}
		vertices, arcs = vertices+1, arcs+g.Degree(int(v))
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

// Block builds one block.
func (c *Cutter) Block(index int) *Block {
	end := len(c.layout.Vertex)
	if index+1 < len(c.Starts) {
		end = int(c.Starts[index+1])
	}
	b := &Block{First: c.Starts[index], IDs: c.layout.Vertex[c.Starts[index]:end]}
	b.nameEnds, b.arcEnds = make([]uint32, len(b.IDs)), make([]uint32, len(b.IDs))
	b.targets = make([]uint32, 0, min(maxArcs+maxArcs/8, 2*c.g.NumEdges()))
	names := make([]byte, 0, 8*len(b.IDs))
	for i, v := range b.IDs {
		names = append(names, c.g.Name(int(v))...)
		if c.inputs != nil {
			b.Inputs = append(b.Inputs, c.inputs[v])
		}
		c.addArcs(b, int(v))
		b.nameEnds[i], b.arcEnds[i] = uint32(len(names)), uint32(len(b.targets))
	}
	b.names = string(names)
	return b
}

func (c *Cutter) addArcs(b *Block, v int) {
	g := c.g
	for _, neighbor := range g.Neighbors(v) {
		b.targets = append(b.targets, c.layout.Position[neighbor])
	}
	if c.firstPair != nil {
		for _, neighbor := range g.Neighbors(v) {
			b.pairs = append(b.pairs, c.pair(uint32(v), neighbor))
		}
	}
	if !g.Directed() {
		b.outWeights = append(b.outWeights, g.OutWeights(v)...)
		return
	}
	out, in := side{g.Out(v), g.OutWeights(v)}, side{g.In(v), g.InWeights(v)}
	for _, neighbor := range g.Neighbors(v) {
		outBit, outWeight := out.take(neighbor, Out)
		inBit, inWeight := in.take(neighbor, In)
		b.directions = append(b.directions, outBit|inBit)
		if g.Weighted() {
			b.outWeights, b.inWeights = append(b.outWeights, outWeight), append(b.inWeights, inWeight)
		}
	}
}

func (c *Cutter) pair(u, v uint32) uint32 {
	low, high := min(u, v), max(u, v)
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
	if s.targets = s.targets[1:]; len(s.weights) > 0 {
		weight, s.weights = s.weights[0], s.weights[1:]
	}
	return bit, weight
}
