package graphs

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/dominikbraun/graph"
)

// FromDominik copies any graph of github.com/dominikbraun/graph. Vertex v of the
// copy has the hash hashes[v], by which its results can be keyed.
//
// Vertices are in the order of their hashes, and are named as fmt prints those.
// Where distinct hashes print alike, the later ones get a suffix such as "#2".
// Weights are kept if the graph has the Weighted trait or any is not zero.
func FromDominik[K comparable, T any](source graph.Graph[K, T]) (g *Graph, hashes []K, err error) {
	adjacency, err := source.AdjacencyMap() // The only listing of vertices that it offers.
	if err != nil {
		return nil, nil, fmt.Errorf("listing the graph: %w", err)
	}
	directed, weighted := source.Traits().IsDirected, source.Traits().IsWeighted
	for hash, edges := range adjacency {
		hashes = append(hashes, hash)
		for _, edge := range edges {
			weighted = weighted || edge.Properties.Weight != 0
		}
	}
	slices.SortFunc(hashes, func(a, b K) int { return compareHashes(reflect.ValueOf(a), reflect.ValueOf(b), true) })

	b, index := NewBuilder(directed), make(map[K]int, len(hashes))
	for v, name := range distinctNames(hashes) {
		index[hashes[v]] = b.AddVertex(name)
	}
	for from, hash := range hashes {
		for target, edge := range adjacency[hash] {
			to, ok := index[target]
			_, mirrored := adjacency[target][hash]
			switch {
			case !ok:
				return nil, nil, fmt.Errorf("the edge from %v to %v ends at no vertex", hash, target)
			case !directed && mirrored && to < from: // An undirected edge is listed from both ends.
			case weighted:
				b.AddWeightedEdge(from, to, float64(edge.Properties.Weight))
			default:
				b.AddEdge(from, to)
			}
		}
	}
	if g, err = b.Build(); err != nil {
		return nil, nil, err
	}
	return g, hashes, nil
}

func distinctNames[K comparable](hashes []K) []string {
	printed, uses := make([]string, len(hashes)), make(map[string]int, len(hashes))
	for v, hash := range hashes {
		printed[v] = fmt.Sprint(hash)
		uses[printed[v]] = 0
	}
	for v, name := range printed {
		uses[name]++
		for taken := uses[name] > 1; taken; {
			printed[v] = fmt.Sprintf("%s#%d", name, uses[name])
			if _, taken = uses[printed[v]]; taken { // Another hash prints as that.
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
