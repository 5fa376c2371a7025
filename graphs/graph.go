package graphs

import (
	"iter"
	"slices"
	"sync"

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
}

// Edge is an edge, or an arc of a directed graph.
type Edge struct {
	From, To int
	Weight   float64 // 1 in an unweighted graph
}

// Source tells what reading or building a graph merged, set aside or noticed.
type Source struct {
	Format      string   // one of Formats, or empty if no file was read
	MergedEdges int      // repeats of an earlier edge
	SelfLoops   int      // set aside, though their vertices stay
	Notes       []string // what the user should know, such as a count that does not add up
}

func newGraph(vertices names.List, edges *csr.Edges, directed bool) *Graph {
	g := &Graph{names: vertices, directed: directed}
	g.index = sync.OnceValue(func() *names.Table { return names.Index(vertices) })
	g.source.SelfLoops = edges.SelfLoops()
	g.out, g.source.MergedEdges = edges.Sort(vertices.Len(), directed)
	g.in, g.neighbors = g.out, g.out
	if directed {
		g.in = g.out.Transpose()
		g.neighbors = csr.Union(&g.out, &g.in)
	}
	return g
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

// Edges yields each edge once, ordered by From and then To. In an undirected
// graph From is less than To.
func (g *Graph) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for from := range g.NumVertices() {
			weights := g.OutWeights(from)
			for i, to := range g.Out(from) {
				edge := Edge{From: from, To: int(to), Weight: 1}
				if weights != nil {
					edge.Weight = weights[i]
				}
				if (g.directed || edge.From < edge.To) && !yield(edge) {
					return
				}
			}
		}
	}
}

// Source returns what reading or building g merged, set aside or noticed.
func (g *Graph) Source() Source {
	source := g.source
	source.Notes = slices.Clone(source.Notes)
	return source
}
