package graphs

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// Contract returns the graph in which the vertices that share a label are one,
// and the vertex that each of g's became. That vertex is named after its first
// member. Weights add up, and the edges within a label, each counted once,
// become a self-loop. Attributes and sides are left behind.
func Contract[L comparable](g *Graph, labels []L) (contracted *Graph, into []int, err error) {
	if len(labels) != g.NumVertices() {
		return nil, nil, fmt.Errorf("there are %d labels for %d vertices", len(labels), g.NumVertices())
	}
	var vertices names.List
	into = make([]int, len(labels))
	byLabel := map[L]int{}
	for v, label := range labels {
		group, known := byLabel[label]
		if !known {
			group = vertices.Len()
			byLabel[label] = group
			vertices.Push(g.Name(v))
		}
		into[v] = group
	}
	var edges csr.Edges
	for _, e := range g.indexedEdges() {
		edges.Add(uint32(into[e.From]), uint32(into[e.To]), e.Weight)
	}
	contracted, err = newGraph(vertices, &edges, csr.Options{Directed: g.directed, Rule: csr.Sum, Consume: true})
	if err != nil {
		return nil, nil, err
	}
	contracted.source = Source{SelfLoops: len(contracted.SelfLoops())}
	return contracted, into, nil
}

// Subgraph returns the vertices that keep accepts, in order, with the edges
// between them, and the vertex of g that each one was. Names, weights,
// attributes, self-loops and sides carry over.
func Subgraph(g *Graph, keep func(v int) bool) (sub *Graph, original []int) {
	var vertices names.List
	var picked []uint32
	index := make([]uint32, g.NumVertices())
	for v := range index {
		index[v] = attr.NoRow
		if keep(v) {
			index[v] = uint32(len(picked))
			picked = append(picked, uint32(v))
			original = append(original, v)
			vertices.Push(g.Name(v))
		}
	}
	sub = g.derive(vertices, func(e Edge) (from, to uint32, ok bool) {
		from = index[e.From]
		to = index[e.To]
		return from, to, from != attr.NoRow && to != attr.NoRow
	})
	sub.vertexAttributes = attr.Select(g.vertexAttributes, picked)
	if g.Bipartite() {
		sub.sides = make([]uint8, len(picked))
		for v, was := range picked {
			sub.sides[v] = g.sides[was]
		}
	}
	if source, sink, ok := g.Terminals(); ok && index[source] != attr.NoRow && index[sink] != attr.NoRow {
		sub.terminals = &[2]uint32{index[source], index[sink]}
	}
	return sub, original
}

// FilterEdges returns g with only the edges and self-loops that keep accepts.
// It asks once for each, as Edges spells it. The vertices stay as they are.
func FilterEdges(g *Graph, keep func(Edge) bool) *Graph {
	filtered := g.derive(g.names, func(e Edge) (from, to uint32, ok bool) {
		return uint32(e.From), uint32(e.To), keep(e)
	})
	filtered.index = g.index
	filtered.vertexAttributes = g.vertexAttributes
	filtered.sides = g.sides
	filtered.terminals = g.terminals
	return filtered
}

// Reverse returns g with every arc turned round. The two share their storage,
// and an undirected graph is its own reverse.
func Reverse(g *Graph) *Graph {
	if !g.directed {
		return g
	}
	reversed := *g
	reversed.out = g.in
	reversed.in = g.out
	if len(g.edgeAttributes) > 0 {
		was := make([]uint32, g.NumEdgeIndices())
		for index, e := range g.indexedEdges() {
			back, _ := reversed.EdgeIndex(e.To, e.From)
			was[back] = uint32(index)
		}
		reversed.edgeAttributes = attr.Select(g.edgeAttributes, was)
	}
	return &reversed
}

// derive returns a graph of the edges that place finds new ends for, with their
// weights and attributes. No two edges may get the same ends.
func (g *Graph) derive(vertices names.List, place func(Edge) (from, to uint32, ok bool)) *Graph {
	var edges csr.Edges
	var was []uint32
	hasAttributes := len(g.edgeAttributes) > 0
	for index, e := range g.indexedEdges() {
		from, to, ok := place(e)
		if !ok {
			continue
		}
		if !g.Weighted() {
			e.Weight = csr.NoWeight
		}
		edges.Add(from, to, e.Weight)
		if hasAttributes {
			was = append(was, uint32(index))
		}
	}
	options := csr.Options{Directed: g.directed, Consume: !hasAttributes}
	derived, _ := newGraph(vertices, &edges, options) // only a sum can fail
	derived.source.Weight = g.source.Weight
	if hasAttributes {
		derived.edgeAttributes = attr.Select(attr.Select(g.edgeAttributes, was), edges.Origins(&derived.out, options))
	}
	return derived
}
