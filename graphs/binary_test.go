package graphs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

// everything spells all that the methods of a graph tell.
func everything(g *graphs.Graph) string {
	var text strings.Builder
	source, sink, flows := g.Terminals()
	fmt.Fprintln(&text, g.Directed(), g.Weighted(), g.Bipartite(), g.Source(), source, sink, flows)
	for v := range g.NumVertices() {
		weight, loops := g.SelfLoop(v)
		fmt.Fprintln(&text, g.Name(v), g.Side(v), g.Out(v), g.OutWeights(v), g.In(v), g.InWeights(v), weight, loops)
	}
	for _, a := range append(g.VertexAttributes(), g.EdgeAttributes()...) {
		for i := range a.Len() {
			fmt.Fprintln(&text, a.Name(), a.Kind(), a.Has(i), a.Text(i))
		}
	}
	return text.String()
}

func TestBinaryKeepsEverything(t *testing.T) {
	plain := unfailing(graphs.Read(strings.NewReader("a b\nb c\nb b\nb a\n"), "plain.txt", graphs.ReadOptions{}))
	arcs := unfailing(graphs.Read(strings.NewReader("a b 2\nb a 3\nc c 0.5\n"), "arcs.txt", graphs.ReadOptions{Directed: true}))
	flow := unfailing(graphs.Read(strings.NewReader("p max 3 2\nn 1 s\nn 3 t\na 1 2 4\na 2 3 5\n"), "flow.max", graphs.ReadOptions{}))
	rich := unfailing(unfailing(graphs.Grid(1, 3)).WithSides([]uint8{0, 1, 0}))
	rich = unfailing(rich.WithVertexAttribute(graphs.NewAttribute("town", []string{"x", "", "z"}, []bool{false, true, false})))
	rich = unfailing(rich.WithVertexAttribute(graphs.NewAttribute("at", [][]float64{{1, 2}, {}, {3}}, nil)))
	rich = unfailing(rich.WithEdgeAttribute(graphs.NewAttribute("open", []bool{true, true, false, false}, nil)))
	for _, g := range []*graphs.Graph{plain, arcs, graphs.Reverse(arcs), flow, rich} {
		data := unfailing(g.MarshalBinary())
		var back graphs.Graph
		if err := back.UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		if got, want := everything(&back), everything(g); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
		codec.Mangle(t, data, func(damaged []byte) {
			if back.UnmarshalBinary(damaged) == nil {
				everything(&back)
			}
		})
	}
}

func unfailing[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
