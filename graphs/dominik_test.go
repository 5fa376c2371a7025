package graphs_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dominikbraun/graph"

	"github.com/sanguine-graph/sanguine/graphs"
)

func ExampleFromDominik() {
	type station struct{ line, stop int }
	metro := graph.New(func(s station) station { return s })
	for _, s := range []station{{2, 1}, {1, 10}, {1, 9}} {
		_ = metro.AddVertex(s)
	}
	_ = metro.AddEdge(station{1, 9}, station{1, 10})
	_ = metro.AddEdge(station{1, 9}, station{2, 1})

	g, hashes, err := graphs.FromDominik(metro)
	if err != nil {
		fmt.Println(err)
		return
	}
	degrees := make(map[station]int)
	for v, hash := range hashes {
		degrees[hash] = g.Degree(v)
	}
	fmt.Println(hashes, degrees[station{1, 9}])
	// Output: [{1 9} {1 10} {2 1}] 2
}

func ExampleToDominik() {
	const roads = "Ely Bath 9\nEly York 2\nYork Bath 3\n"
	g, _ := graphs.Read(strings.NewReader(roads), "roads.edgelist", graphs.ReadOptions{})
	view, err := graphs.ToDominik(g)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(graph.ShortestPath(view, "Bath", "Ely"))
	// Output: [Bath York Ely] <nil>
}

func graphOfHashes[K comparable](t *testing.T, hashes ...K) graph.Graph[K, K] {
	source := graph.New(func(hash K) K { return hash })
	for _, hash := range hashes {
		if err := source.AddVertex(hash); err != nil {
			t.Fatal(err)
		}
	}
	return source
}

func TestFromDominikKeepsHashesApartAndInOrder(t *testing.T) {
	one := &[1]int{1}
	two := &[1]int{2}
	want := []any{nil, one, two, false, true, 1.0, 0, 1, 2, 10, "1", "1#2", uint8(1)}
	wantNames := []string{"<nil>", "&[1]", "&[2]", "false", "true", "1", "0", "1#3", "2", "10", "1#4", "1#2", "1#5"}
	for range 10 { // Maps come in a new order each time.
		g, hashes, err := graphs.FromDominik(graphOfHashes(t, want...))
		if err != nil || !slices.Equal(hashes, want) {
			t.Fatalf("hashes = %v, %v; want %v", hashes, err, want)
		}
		for v, name := range wantNames {
			if g.Name(v) != name {
				t.Fatalf("vertex %d is named %q, want %q", v, g.Name(v), name)
			}
		}
	}
}

func TestFromDominikKeepsWeightsWithoutTheTrait(t *testing.T) {
	source := graphOfHashes(t, 0, 1, 2)
	if err := errors.Join(source.AddEdge(1, 0, graph.EdgeWeight(4)), source.AddEdge(1, 2), source.AddEdge(2, 2)); err != nil {
		t.Fatal(err)
	}
	g, _, err := graphs.FromDominik(source)
	if err != nil {
		t.Fatal(err)
	}
	want := []graphs.Edge{{From: 0, To: 1, Weight: 4}, {From: 1, To: 2, Weight: 0}}
	if got := slices.Collect(g.Edges()); !slices.Equal(got, want) || g.Source().MergedEdges != 0 || g.Source().SelfLoops != 1 {
		t.Errorf("got %v from %+v, want %v", got, g.Source(), want)
	}
}

func TestDominikThereAndBack(t *testing.T) {
	for _, directed := range []bool{false, true} {
		g := pathThrough(t, directed, []string{"c", "", "a", "b", "alone"}, 5, -1, 0)
		view, err := graphs.ToDominik(g)
		if err != nil {
			t.Fatal(err)
		}
		clone, err := view.Clone()
		if err != nil {
			t.Fatal(err)
		}
		back, _, err := graphs.FromDominik(clone)
		if err != nil || !slices.Equal(outline(back, true, true), outline(g, true, true)) {
			t.Errorf("directed %t: the graph came back changed: %v", directed, err)
		}
		if size, _ := view.Size(); size != 3 {
			t.Errorf("directed %t: the view has %d edges", directed, size)
		}
		if edge, err := view.Edge("b", "a"); errors.Is(err, graph.ErrEdgeNotFound) != directed || edge.Properties.Weight != 0 {
			t.Errorf("directed %t: against the direction, Edge = %v, %v", directed, edge, err)
		}
		for i, err := range []error{
			view.AddVertex("new"), view.RemoveVertex("alone"), view.AddEdge("a", "c"),
			view.RemoveEdge("a", "b"), view.UpdateEdge("a", "b", graph.EdgeAttribute("k", "v")),
		} {
			if !errors.Is(err, errors.ErrUnsupported) {
				t.Errorf("directed %t: change %d returned %v", directed, i, err)
			}
		}
	}
}

func TestToDominikCopiesNothing(t *testing.T) {
	g := generated(graphs.Grid(50, 50))
	if allocations := testing.AllocsPerRun(5, func() { _, _ = graphs.ToDominik(g) }); allocations > 5 {
		t.Errorf("a view takes %v allocations", allocations)
	}
}

func TestToDominikRefusesToRound(t *testing.T) {
	for _, weight := range []float64{0.5, 1e19} {
		if _, err := graphs.ToDominik(pathThrough(t, false, []string{"a", "b"}, weight)); err == nil {
			t.Errorf("the weight %v was accepted", weight)
		}
	}
}

func TestDominikCarriesAttributesAndLeavesAGraphUnweighted(t *testing.T) {
	g := mustRead(t, "g.json", `{"nodes": [{"id": "a", "age": 3}, {"id": "b", "tag": "x"}], "edges": [{"source": "b", "target": "a", "open": true}]}`, flags{})
	view, err := graphs.ToDominik(g)
	if err != nil {
		t.Fatal(err)
	}
	back, _, err := graphs.FromDominik(view)
	if err != nil {
		t.Fatal(err)
	}
	wantWhole(t, back, "a-b; age number: a=3; tag text: b=x; open boolean: ab=true")
}
