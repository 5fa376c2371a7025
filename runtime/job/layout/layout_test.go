package layout_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

func TestArrangeIsAPermutationByFallingRank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, err := graphs.PowerLawCluster(rapid.IntRange(4, 600).Draw(t, "vertices"), 2, 0.3, rapid.Uint64().Draw(t, "seed"))
		if err != nil {
			t.Fatal(err)
		}
		l := layout.Arrange(g, layout.Tasks{Batch: rapid.IntRange(1, 40).Draw(t, "batch"), Hubs: 20, Nearby: rapid.Bool().Draw(t, "nearby")}, g.Degree)
		for position, v := range l.Vertex {
			if int(l.Position[v]) != position || position > 0 && g.Degree(int(l.Vertex[position-1])) < g.Degree(int(v)) {
				t.Fatalf("position %d holds vertex %d", position, v)
			}
		}
	})
}

func TestGridBatchesAreCompactAndFarFromTheNext(t *testing.T) {
	const batch = 100
	g, _ := graphs.Grid(200, 200)
	l := layout.Arrange(g, layout.Tasks{Batch: batch}, nil)
	var crossing, near int
	for e := range g.Edges() {
		apart := int(l.Position[e.From])/batch - int(l.Position[e.To])/batch
		if apart != 0 {
			crossing++
		}
		if apart != 0 && max(apart, -apart) <= 8 {
			near++
		}
	}
	// Rows in the file's order would cross at half of the edges, all of them near.
	if crossing > g.NumEdges()/4 || near > g.NumEdges()/200 {
		t.Fatalf("of %d edges, %d cross batches and %d join batches that may run together", g.NumEdges(), crossing, near)
	}
}

func TestCrowdingTellsACliqueFromAPath(t *testing.T) {
	rooms := func(g *graphs.Graph, _ error) (rooms []int) {
		for _, stretch := range layout.Arrange(g, layout.Tasks{Batch: 10}, nil).ConcurrencyLimits(g, 10, 0.25) {
			rooms = append(rooms, stretch.Vertices)
		}
		return rooms
	}
	if clique, path := rooms(graphs.ErdosRenyi(300, 1, 0)), rooms(graphs.Grid(1, 3000)); clique[0] != 0 || slices.Min(path) < 1000 {
		t.Fatalf("clique %v, path %v", clique, path)
	}
}

func TestSeparatedVerticesMeetTheirNeighboursInFewPlaces(t *testing.T) {
	g, err := graphs.PowerLawCluster(5000, 3, 0.1, 1)
	if err != nil {
		t.Fatal(err)
	}
	l := layout.Arrange(g, layout.Tasks{Batch: 100, Hubs: 20}, nil)
	l.Separate(g)
	sets := 1
	start := uint32(l.Hubs)
	for position := start; int(position) < len(l.Vertex); position++ {
		v := l.Vertex[position]
		if l.Position[v] != position {
			t.Fatalf("position %d holds vertex %d", position, v)
		}
		if slices.ContainsFunc(g.Neighbors(int(v)), func(n uint32) bool { return l.Position[n] >= start && l.Position[n] < position }) {
			sets++
			start = position
		}
	}
	if sets > 8 {
		t.Errorf("the order falls into %d independent runs", sets)
	}
}
