package graphs

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs/internal/parse"
)

// Bipartite reports whether g's vertices were given two sides, by its file, by
// ReadOptions.Bipartite or by WithSides. It does not search for a division.
func (g *Graph) Bipartite() bool { return g.sides != nil }

// Side returns 0 for a vertex on the side of the sources, such as users, and 1
// for one on the side of the targets. It is 0 unless g is Bipartite.
func (g *Graph) Side(v int) int {
	if g.sides == nil {
		return 0
	}
	return int(g.sides[v])
}

// WithSides returns g with each vertex on side 0 or 1. Every edge must join the two.
func (g *Graph) WithSides(sides []uint8) (*Graph, error) {
	if len(sides) != g.NumVertices() {
		return nil, fmt.Errorf("there are %d sides for %d vertices", len(sides), g.NumVertices())
	}
	if v := slices.IndexFunc(sides, func(side uint8) bool { return side > 1 }); v >= 0 {
		return nil, fmt.Errorf("vertex %q is on side %d, and the sides are 0 and 1", g.Name(v), sides[v])
	}
	for _, e := range g.indexedEdges() {
		if sides[e.From] == sides[e.To] {
			return nil, fmt.Errorf("the edge from %q to %q stays on one side", g.Name(e.From), g.Name(e.To))
		}
	}
	with := *g
	with.sides = append([]uint8{}, sides...)
	return &with, nil
}

// withDeclaredSides returns g with the sides that networkx's attribute gives, if it gives sound ones.
func (g *Graph) withDeclaredSides() *Graph {
	declared, ok := g.VertexAttribute(parse.SideAttribute)
	if !ok || g.Bipartite() {
		return g
	}
	declared, err := declared.As(BoolAttribute)
	if err != nil {
		return g
	}
	sides := make([]uint8, g.NumVertices())
	for v := range sides {
		if !declared.Has(v) {
			return g
		}
		sides[v] = uint8(declared.Number(v))
	}
	with, err := g.WithSides(sides)
	if err != nil {
		return g
	}
	return with
}

// Terminals returns the source and the sink of a flow problem, if g's file
// names them, as a DIMACS max-flow file does.
func (g *Graph) Terminals() (source, sink int, ok bool) {
	if g.terminals == nil {
		return 0, 0, false
	}
	return int(g.terminals[0]), int(g.terminals[1]), true
}

// WithTerminals returns g with the source and the sink of a flow problem.
func (g *Graph) WithTerminals(source, sink int) (*Graph, error) {
	if min(source, sink) < 0 || max(source, sink) >= g.NumVertices() {
		return nil, fmt.Errorf("the terminals %d and %d are not both among the %d vertices", source, sink, g.NumVertices())
	}
	with := *g
	with.terminals = &[2]uint32{uint32(source), uint32(sink)}
	return &with, nil
}
