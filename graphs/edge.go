package graphs

import "iter"

// Edge is an edge, or an arc of a directed graph.
type Edge struct {
	From, To int
	Weight   float64 // 1 in an unweighted graph
}

// Edges yields each edge once, ordered by From and then To, without the
// self-loops. In an undirected graph From is less than To.
func (g *Graph) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for _, edge := range g.indexedEdges() {
			if edge.From == edge.To || !yield(edge) {
				return
			}
		}
	}
}

// indexedEdges yields Edges and then the self-loops, each with its EdgeIndex.
func (g *Graph) indexedEdges() iter.Seq2[int, Edge] {
	return func(yield func(int, Edge) bool) {
		for from := range g.NumVertices() {
			first := g.FirstEdge(from)
			for i, to := range g.Out(from) {
				if !g.directed && int(to) < from {
					continue
				}
				if !yield(first+i, Edge{From: from, To: int(to), Weight: g.out.Weight(first + i)}) {
					return
				}
			}
		}
		for i, v := range g.SelfLoops() {
			index := g.out.Len() + i
			if !yield(index, Edge{From: int(v), To: int(v), Weight: g.out.Weight(index)}) {
				return
			}
		}
	}
}

// EdgeIndex returns where edge attributes and edge results have the edge from
// one vertex to another, or to itself. An undirected edge has an index from
// each end, and the same attributes at both.
func (g *Graph) EdgeIndex(from, to int) (index int, ok bool) {
	index, ok = g.out.Find(from, to)
	if !ok {
		return 0, false
	}
	return index, true
}

// FirstEdge spares EdgeIndex its search: the edge from v to Out(v)[i] has the
// index FirstEdge(v)+i.
func (g *Graph) FirstEdge(v int) int { return g.out.Start(v) }

// NumEdgeIndices returns the number of edge indices: one for each entry of
// each Out, and after those one for each self-loop.
func (g *Graph) NumEdgeIndices() int { return g.out.Indices() }

// SelfLoops returns the vertices that have an edge to themselves, sorted. Such
// an edge is not among Neighbors, Out, In or Edges.
func (g *Graph) SelfLoops() []uint32 { return g.out.Loops.Vertices }

// SelfLoop returns the weight of v's self-loop, which is 1 in an unweighted
// graph, and whether it has one.
func (g *Graph) SelfLoop(v int) (weight float64, ok bool) {
	index, ok := g.out.Find(v, v)
	if !ok {
		return 0, false
	}
	return g.out.Weight(index), true
}
