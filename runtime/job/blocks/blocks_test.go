package blocks_test

import (
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

var anyGraph = rapid.Custom(func(t *rapid.T) *graphs.Graph {
	b := graphs.NewBuilder(rapid.Bool().Draw(t, "directed"))
	weighted := rapid.Bool().Draw(t, "weighted")
	n := rapid.IntRange(1, 30).Draw(t, "vertices")
	for v := range n {
		b.AddVertex(rapid.StringN(0, 3, -1).Draw(t, "name") + "/" + strconv.Itoa(v))
	}
	for i, ends := range rapid.SliceOf(rapid.IntRange(0, n*n-1)).Draw(t, "edges") {
		if weighted {
			b.AddWeightedEdge(ends/n, ends%n, float64(i))
		} else {
			b.AddEdge(ends/n, ends%n)
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
})

func TestCutAndJoinKeepTheGraph(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := anyGraph.Draw(t, "graph")
		l := layout.Arrange(g, layout.Tasks{Batch: 3, Hubs: 2}, g.Degree)
		cutter := blocks.NewCutter(g, l, nil, true)
		block, err := blocks.DecodeAt(cutter.Block(0).Encode(), cutter.Starts, 0, g.NumVertices())
		if err != nil {
			t.Fatal(err)
		}
		joined, order, _, err := blocks.Join(graphOf(block), g.Directed())
		if err != nil || !slices.Equal(slices.Collect(joined.Edges()), slices.Collect(g.Edges())) || !slices.Equal(order.Position, l.Position) {
			t.Fatalf("the graph changed (%v)", err)
		}
		cells := map[uint32]bool{}
		for e := range g.Edges() {
			from := l.Position[e.From]
			to := l.Position[e.To]
			out := block.Arcs(from)
			in := block.Arcs(to)
			cell := cutter.EdgeCell(e.From, e.To)
			i := slices.Index(out.Targets, to)
			j := slices.Index(in.Targets, from)
			if out.EdgeCell(from, i, blocks.Out) != cell || in.EdgeCell(to, j, blocks.In) != cell || cells[cell] || int(cell) >= cutter.EdgeCells {
				t.Fatalf("the ends of %v do not share a cell of their own", e)
			}
			cells[cell] = true
			if in.Weight(j, blocks.In) != e.Weight || joined.Name(e.From) != g.Name(e.From) {
				t.Fatalf("%v lost its weight or a name", e)
			}
		}
	})
}

func TestDamagedBlockCrashesNothing(t *testing.T) {
	g, _ := graphs.Grid(3, 3)
	cutter := blocks.NewCutter(g, layout.Natural(g), make([]float64, 9), true)
	codec.Mangle(t, cutter.Block(0).Encode(), func(damaged []byte) {
		if block, err := blocks.DecodeAt(damaged, cutter.Starts, 0, 9); err == nil {
			if joined, _, _, err := blocks.Join(graphOf(block), false); err == nil && joined.NumVertices() != 9 {
				t.Fatalf("%d vertices", joined.NumVertices())
			}
		}
	})
}

func graphOf(only *blocks.Block) *blocks.Graph {
	return blocks.NewGraph(blocks.NewDirectory([]uint32{0}, len(only.IDs)), only.Size(), func(int) *blocks.Block { return only })
}
