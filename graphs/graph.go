package graphs

import (
	"errors"
	"slices"
	"sync"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// Graph is an immutable simple graph, safe for concurrent use. Its vertices
// are 0 to NumVertices()-1, in order of first appearance, or of declaration
// where the file's format declares them.
//
// The slices that its methods return are its own storage: do not change them.
type Graph struct {
	names              names.List
	index              func() *names.Table // built on first use
	out, in, neighbors csr.Rows            // the same rows when undirected
	directed           bool
	source             Source

	vertexAttributes, edgeAttributes []attr.View
	sides                            []uint8    // nil unless two-sided
	terminals                        *[2]uint32 // a flow's source and sink
}

// Source tells what reading or building a graph merged, set aside or noticed.
type Source struct {
	Format      string   // one of Formats, or empty if no file was read
	MergedEdges int      // repeats of an earlier edge
	SelfLoops   int      // as they were listed; see [Graph.SelfLoop]
	Notes       []string // what the user should know, such as a count that does not add up

	Repeated         string // the rule that merged the repeats
	DifferingRepeats int    // edges that were given different weights
	HiddenNegatives  int    // edges that were given a negative weight, and whose sum is not negative
	Weight           string // the column or attribute that gave the weights, if it has a name or was not the third

	// These name the attributes that the file has, whether or not they were kept.
	VertexAttributes, EdgeAttributes []string
	// NumericEdgeAttributes are the EdgeAttributes that start with a number.
	NumericEdgeAttributes []string
}

var errUndefinedSum = errors.New("an edge has both Infinity and -Infinity as weights, which have no sum")

func newGraph(vertices names.List, edges *csr.Edges, o csr.Options) (*Graph, error) {
	o.Vertices = vertices.Len()
	out, counts := edges.Sort(o)
	if counts.Undefined > 0 {
		return nil, errUndefinedSum
	}
	g := &Graph{names: vertices, directed: o.Directed, out: out, in: out, neighbors: out}
	g.index = sync.OnceValue(func() *names.Table { return names.Index(vertices) })
	g.source = Source{
		MergedEdges:      counts.Merged,
		SelfLoops:        counts.SelfLoops,
		Repeated:         o.Rule.String(),
		DifferingRepeats: counts.Differing,
		HiddenNegatives:  counts.Offset,
	}
	if o.Directed {
		g.in = g.out.Transpose()
		g.neighbors = csr.Union(&g.out, &g.in)
	}
	return g, nil
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return g.names.Len() }

// NumEdges returns the number of edges, or of arcs if g is directed.
func (g *Graph) NumEdges() int {
	if g.directed {
		return g.out.Len()
	}
	return g.out.Len() / 2
}

// Directed reports whether edges have a direction.
func (g *Graph) Directed() bool { return g.directed }

// Weighted reports whether any edge was given a weight. The others weigh 1.
func (g *Graph) Weighted() bool { return g.out.Weighted() }

// Name returns the name of v. It does not allocate.
func (g *Graph) Name(v int) string { return g.names.At(v) }

// Index returns the vertex with the given name. The first call builds an index.
func (g *Graph) Index(name string) (int, bool) {
	v, ok := g.index().Find(name)
	if !ok {
		return 0, false
	}
	return int(v), true
}

// Degree returns the number of Neighbors of v.
func (g *Graph) Degree(v int) int { return len(g.neighbors.Row(v)) }

// Neighbors returns the vertices joined to v in either direction, sorted and
// distinct.
func (g *Graph) Neighbors(v int) []uint32 { return g.neighbors.Row(v) }

// Out returns the vertices that v has an arc to, sorted. In an undirected
// graph they are its Neighbors.
func (g *Graph) Out(v int) []uint32 { return g.out.Row(v) }

// In returns the vertices that have an arc to v, sorted. In an undirected
// graph they are its Neighbors.
func (g *Graph) In(v int) []uint32 { return g.in.Row(v) }

// OutWeights returns the weights that go with Out(v), or nil if g is unweighted.
func (g *Graph) OutWeights(v int) []float64 { return g.out.Weights(v) }

// InWeights returns the weights that go with In(v), or nil if g is unweighted.
func (g *Graph) InWeights(v int) []float64 { return g.in.Weights(v) }

// Source returns what reading or building g merged, set aside or noticed.
func (g *Graph) Source() Source {
	source := g.source
	source.Notes = slices.Clone(source.Notes)
	source.VertexAttributes = slices.Clone(source.VertexAttributes)
	source.EdgeAttributes = slices.Clone(source.EdgeAttributes)
	source.NumericEdgeAttributes = slices.Clone(source.NumericEdgeAttributes)
	return source
}
