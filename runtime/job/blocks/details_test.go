package blocks_test

import (
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

func spell(t *testing.T, g *graphs.Graph) string {
	var text strings.Builder
	for _, format := range []string{"nodelink", "dimacs"} {
		if _, err := graphs.Write(&text, g, graphs.WriteOptions{Format: format}); err != nil {
			t.Fatal(err)
		}
	}
	return text.String()
}

func TestCutAndJoinKeepTheDetails(t *testing.T) {
	const table = "source,target,weight,tag,open\na,b,2,x,true\nb,a,3,,false\nc,b,4,y,\n"
	const lists = `{"nodes": [{"id": 1, "at": [1.5, 2]}, {"id": 2}, {"id": 3, "at": []}], "edges": [{"source": 2, "target": 2, "weight": 7}]}`
	for _, c := range []struct {
		text    string
		options graphs.ReadOptions
	}{
		{table, graphs.ReadOptions{Directed: true}},
		{table, graphs.ReadOptions{Bipartite: true}},
		{lists, graphs.ReadOptions{}},
		{"p max 3 1\nn 2 s\nn 3 t\na 2 3 5\n", graphs.ReadOptions{}},
	} {
		g, err := graphs.Read(strings.NewReader(c.text), "g", c.options)
		if err != nil {
			t.Fatal(err)
		}
		cutter := blocks.NewCutter(g, layout.Arrange(g, layout.Tasks{Batch: 3, Hubs: 2}, g.Degree), nil, false)
		cutter.Attributes = blocks.Attributes{Vertex: g.VertexAttributes(), Edge: g.EdgeAttributes()}
		join := func(stored []byte) (*graphs.Graph, error) {
			block, err := blocks.DecodeAt(stored, cutter.Starts, 0, g.NumVertices())
			if err != nil {
				return nil, err
			}
			joined, _, _, err := blocks.Join(graphOf(block), g.Directed())
			return joined, err
		}
		joined, err := join(cutter.Block(0).Encode())
		if err != nil {
			t.Fatal(err)
		}
		if got, want := spell(t, joined), spell(t, g); got != want {
			t.Errorf("got %s, wanted %s", got, want)
		}
		codec.Mangle(t, cutter.Block(0).Encode(), func(damaged []byte) {
			if joined, err := join(damaged); err == nil && joined.NumVertices() != g.NumVertices() {
				t.Fatalf("%d vertices", joined.NumVertices())
			}
		})
	}
}
