package graphs

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dominikbraun/graph"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
)

// ToDominik returns a view of g for the algorithms of
// github.com/dominikbraun/graph. Its hashes are g's names. It copies nothing,
// and an attempt to change it returns [errors.ErrUnsupported]; its Clone can be
// changed. Attributes are spelt as text, and self-loops are left out.
//
// That library's weights are integers, so a weight that is not one is an error
// rather than rounded. An unweighted graph's edges weigh 1.
func ToDominik(g *Graph) (graph.Graph[string, string], error) {
	for v := range g.NumVertices() {
		for i, weight := range g.OutWeights(v) {
			if weight != math.Trunc(weight) || math.Abs(weight) >= math.MaxInt {
				return nil, fmt.Errorf("the edge from %q to %q weighs %v, and dominikbraun/graph has only int weights: scale them, or load the graph without them",
					g.Name(v), g.Name(int(g.Out(v)[i])), weight)
			}
		}
	}
	return graph.NewWithStore(graph.StringHash, dominikStore{g}, func(traits *graph.Traits) {
		traits.IsDirected = g.Directed()
		traits.IsWeighted = g.Weighted()
	}), nil
}

var errReadOnlyView = fmt.Errorf("the graph is a read-only view, so change a Clone of it: %w", errors.ErrUnsupported)

// A dominikStore is a read-only graph.Store.
type dominikStore struct{ g *Graph }

func (s dominikStore) Vertex(name string) (string, graph.VertexProperties, error) {
	v, ok := s.g.Index(name)
	if !ok {
		return "", graph.VertexProperties{}, graph.ErrVertexNotFound
	}
	return name, graph.VertexProperties{Attributes: spellAttributes(s.g.vertexAttributes, v)}, nil
}

// spellAttributes returns nil if there are none.
func spellAttributes(views []attr.View, i int) map[string]string {
	if len(views) == 0 {
		return nil
	}
	spelt := map[string]string{}
	for _, view := range views {
		if view.Has(i) {
			spelt[view.Name] = view.Text(i)
		}
	}
	return spelt
}

func (s dominikStore) VertexCount() (int, error) { return s.g.NumVertices(), nil }

func (s dominikStore) ListVertices() ([]string, error) {
	list := make([]string, s.g.NumVertices())
	for v := range list {
		list[v] = s.g.Name(v)
	}
	return list, nil
}

func (s dominikStore) Edge(source, target string) (graph.Edge[string], error) {
	from, hasSource := s.g.Index(source)
	to, hasTarget := s.g.Index(target)
	if hasSource && hasTarget {
		if i, ok := slices.BinarySearch(s.g.Out(from), uint32(to)); ok {
			edge := s.outEdge(from, i)
			if edge.Properties.Attributes == nil {
				edge.Properties.Attributes = map[string]string{} // UpdateEdge writes here before it asks the store.
			}
			return edge, nil
		}
	}
	return graph.Edge[string]{}, graph.ErrEdgeNotFound
}

// ListEdges gives an undirected edge in both directions, as the library requires.
func (s dominikStore) ListEdges() ([]graph.Edge[string], error) {
	list := make([]graph.Edge[string], 0, s.g.out.Len())
	for from := range s.g.NumVertices() {
		for i := range s.g.Out(from) {
			list = append(list, s.outEdge(from, i))
		}
	}
	return list, nil
}

func (s dominikStore) outEdge(from, i int) graph.Edge[string] {
	edge := graph.Edge[string]{Source: s.g.Name(from), Target: s.g.Name(int(s.g.Out(from)[i]))}
	edge.Properties.Attributes = spellAttributes(s.g.edgeAttributes, s.g.FirstEdge(from)+i)
	edge.Properties.Weight = 1
	if s.g.Weighted() {
		edge.Properties.Weight = int(s.g.OutWeights(from)[i])
	}
	return edge
}

func (dominikStore) AddVertex(string, string, graph.VertexProperties) error { return errReadOnlyView }
func (dominikStore) RemoveVertex(string) error                              { return errReadOnlyView }
func (dominikStore) AddEdge(string, string, graph.Edge[string]) error       { return errReadOnlyView }
func (dominikStore) UpdateEdge(string, string, graph.Edge[string]) error    { return errReadOnlyView }
func (dominikStore) RemoveEdge(string, string) error                        { return errReadOnlyView }
