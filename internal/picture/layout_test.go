package picture

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

// renamed copies g under new names, in a shuffled order.
func renamed(g *graphs.Graph, name func(v int) string, extra ...[2]int) *graphs.Graph {
	b := graphs.NewBuilder(false)
	for _, v := range rand.New(rand.NewPCG(3, 4)).Perm(g.NumVertices()) {
		b.AddVertex(name(v))
	}
	for e := range g.Edges() {
		extra = append(extra, [2]int{e.From, e.To})
	}
	for _, e := range extra {
		b.AddEdge(b.AddVertex(name(e[0])), b.AddVertex(name(e[1])))
	}
	return must(b.Build())
}

func TestFindGrid(t *testing.T) {
	lattice := must(graphs.Grid(4, 6))
	tuple := func(v int) string { return fmt.Sprintf("(%d, %d)", v/6+1, v%6-2) }
	opaque := func(v int) string { return fmt.Sprint("v", v) }

	g := renamed(lattice, tuple)
	grid := FindGrid(g)
	if grid == nil || grid.Rows != 4 || grid.Columns != 6 || grid.FirstRow != 1 || grid.FirstColumn != -2 || g.Name(int(grid.Cells[7])) != "(2, -1)" {
		t.Errorf("by tuples: %+v", grid)
	}
	if grid := FindGrid(renamed(lattice, opaque)); grid == nil || min(grid.Rows, grid.Columns) != 4 || slices.Contains(grid.Cells, -1) {
		t.Errorf("by structure: %+v", grid)
	}
	if grid := FindGrid(path(false, "0_0", "0_1", "1_1")); grid == nil || !slices.Equal(grid.Cells, []int32{0, 1, -1, 2}) {
		t.Errorf("with a hole: %+v", grid)
	}
	if FindGrid(must(graphs.Torus(4, 5))) == nil {
		t.Error("a torus is no grid")
	}
	for what, g := range map[string]*graphs.Graph{
		"a shortcut":           renamed(lattice, tuple, [2]int{7, 10}),
		"an unnamed diagonal":  renamed(lattice, opaque, [2]int{1, 6}),
		"a square":             renamed(must(graphs.Grid(2, 2)), opaque),
		"scattered cells":      path(false, "0_0", "500000000_500000000"),
		"two names for a cell": path(false, "0_1", "00_1"),
	} {
		if grid := FindGrid(g); grid != nil {
			t.Errorf("a graph with %s was taken for %+v", what, grid)
		}
	}
}

func TestForcesKeepNeighboursNearAndDiscsApart(t *testing.T) {
	for name, g := range map[string]*graphs.Graph{
		"clustered": must(graphs.PowerLawCluster(400, 2, 0.9, 1)),
		"scattered": must(graphs.ErdosRenyi(400, 0.003, 1)),
	} {
		l := must(Arrange(g, nil))
		var meanEdge, meanPair float64
		for e := range g.Edges() {
			meanEdge += l.Centers[e.From].minus(l.Centers[e.To]).length() / float64(g.NumEdges())
		}
		for a, p := range l.Centers {
			if r := l.Radii[a]; p.X < r || p.Y < r || p.X > l.Width-r || p.Y > l.Height-r {
				t.Fatalf("%s: vertex %d is at %v, outside the plot", name, a, p)
			}
			for b, q := range l.Centers[:a] {
				if p.minus(q).length() < l.Radii[a]+l.Radii[b] {
					t.Fatalf("%s: vertices %d and %d overlap", name, a, b)
				}
				meanPair += p.minus(q).length() / (400 * 399 / 2)
			}
		}
		if meanEdge > meanPair/4 {
			t.Errorf("%s: edges average %.0f pixels, and all pairs %.0f", name, meanEdge, meanPair)
		}
	}
}

func TestQuadtreeAgreesWithTheDirectSum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	points := []Point{{1, 1}, {1, 1}}
	charge := []float64{1, 2}
	for range 500 {
		points = append(points, Point{random.NormFloat64(), random.NormFloat64()}.times(100))
		charge = append(charge, 1+9*random.Float64())
	}
	var tree quadtree
	tree.build(points, charge)
	var wrong, total float64
	for _, p := range points {
		var want Point
		for i, q := range points {
			if away := p.minus(q); away.squared() > 0 {
				want = want.plus(away.times(charge[i] / away.squared()))
			}
		}
		wrong += tree.field(p).minus(want).length()
		total += want.length()
	}
	if wrong > 0.05*total {
		t.Errorf("the field is off by %.1f%%", 100*wrong/total)
	}
}
