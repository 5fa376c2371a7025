package graphs

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/dominikbraun/graph"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
)

// FromDominik copies any graph of github.com/dominikbraun/graph. Vertex v of the
// copy has the hash hashes[v], by which its results can be keyed.
//
// Vertices are in the order of their hashes, and are named as fmt prints those.
// Where distinct hashes print alike, the later ones get a suffix such as "#2".
// Weights are kept if the graph has the Weighted trait, or unless they are all 0
// or all 1. Attributes get the narrowest kind that holds all their values.
func FromDominik[K comparable, T any](source graph.Graph[K, T]) (g *Graph, hashes []K, err error) {
	adjacency, err := source.AdjacencyMap() // The only listing of vertices that it offers.
	if err != nil {
		return nil, nil, fmt.Errorf("listing the graph: %w", err)
	}
	hashes = slices.SortedFunc(maps.Keys(adjacency), func(a, b K) int {
		return compareHashes(reflect.ValueOf(a), reflect.ValueOf(b), true)
	})
	c := dominikCopy[K]{
		Builder:  NewBuilder(source.Traits().IsDirected),
		index:    make(map[K]int, len(hashes)),
		weighted: source.Traits().IsWeighted || hasTellingWeights(adjacency),
	}
	var ofVertices attr.Collector
	for v, name := range distinctNames(hashes) {
		c.index[hashes[v]] = c.AddVertex(name)
		_, properties, err := source.VertexWithProperties(hashes[v])
		if err != nil {
			return nil, nil, fmt.Errorf("reading vertex %v: %w", hashes[v], err)
		}
		collect(&ofVertices, v, properties.Attributes)
	}
	if err := c.addEdges(hashes, adjacency); err != nil {
		return nil, nil, err
	}
	if g, err = c.Build(); err != nil {
		return nil, nil, err
	}
	g.vertexAttributes = sortedByName(ofVertices.Views(len(hashes), nil))
	if !c.ofEdges.Empty() {
		rows := c.edges.Origins(&g.out, csr.Options{Directed: g.directed})
		g.edgeAttributes = sortedByName(c.ofEdges.Views(len(rows), rows))
	}
	return g.withDeclaredSides(), hashes, nil
}

type dominikCopy[K comparable] struct {
	*Builder
	index    map[K]int
	weighted bool
	ofEdges  attr.Collector
}

// hasTellingWeights is false for that library's default of 0, and for the 1 of ToDominik.
func hasTellingWeights[K comparable](adjacency map[K]map[K]graph.Edge[K]) bool {
	allZero := true
	allOne := true
	for _, edges := range adjacency {
		for _, edge := range edges {
			allZero = allZero && edge.Properties.Weight == 0
			allOne = allOne && edge.Properties.Weight == 1
		}
	}
	return !allZero && !allOne
}

func (c *dominikCopy[K]) addEdges(hashes []K, adjacency map[K]map[K]graph.Edge[K]) error {
	for from, hash := range hashes {
		for target, edge := range adjacency[hash] {
			to, ok := c.index[target]
			if !ok {
				return fmt.Errorf("the edge from %v to %v ends at no vertex", hash, target)
			}
			if _, mirrored := adjacency[target][hash]; !c.directed && mirrored && to < from {
				continue // An undirected edge is listed from both ends.
			}
			collect(&c.ofEdges, c.edges.Len(), edge.Properties.Attributes)
			if c.weighted {
				c.AddWeightedEdge(from, to, float64(edge.Properties.Weight))
			} else {
				c.AddEdge(from, to)
			}
		}
	}
	return nil
}

func collect(c *attr.Collector, row int, attributes map[string]string) {
	for name, text := range attributes {
		c.Field(name).Set(row, text, attr.Untyped)
	}
}

func sortedByName(views []attr.View) []attr.View {
	slices.SortFunc(views, func(a, b attr.View) int { return strings.Compare(a.Name, b.Name) })
	return views
}

func distinctNames[K comparable](hashes []K) []string {
	printed := make([]string, len(hashes))
	uses := make(map[string]int, len(hashes))
	for v, hash := range hashes {
		printed[v] = fmt.Sprint(hash)
		uses[printed[v]] = 0
	}
	for v, name := range printed {
		uses[name]++
		for taken := uses[name] > 1; taken; {
			printed[v] = fmt.Sprintf("%s#%d", name, uses[name])
			_, taken = uses[printed[v]]
			if taken { // Another hash prints as that.
				uses[name]++
			}
		}
	}
	return printed
}

// compareHashes orders values of any comparable type, the same way in every
// run. Pointers go by what they point to, one level deep since they may form a
// cycle, and by address only when that is equal.
func compareHashes(a, b reflect.Value, follow bool) int {
	switch {
	case !a.IsValid() || !b.IsValid():
		return cmp.Compare(a.Kind(), b.Kind())
	case a.Type() != b.Type():
		return strings.Compare(a.Type().String(), b.Type().String())
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	}
	order := 0
	switch a.Kind() {
	case reflect.String:
		order = strings.Compare(a.String(), b.String())
	case reflect.Bool, reflect.Complex64, reflect.Complex128:
		order = strings.Compare(fmt.Sprint(a), fmt.Sprint(b))
	case reflect.Interface:
		order = compareHashes(a.Elem(), b.Elem(), follow)
	case reflect.Struct:
		for i := 0; i < a.NumField() && order == 0; i++ {
			order = compareHashes(a.Field(i), b.Field(i), follow)
		}
	case reflect.Array:
		for i := 0; i < a.Len() && order == 0; i++ {
			order = compareHashes(a.Index(i), b.Index(i), follow)
		}
	case reflect.Pointer:
		if follow {
			order = cmp.Or(compareHashes(a.Elem(), b.Elem(), false), cmp.Compare(a.Pointer(), b.Pointer()))
		}
	}
	return order
}
