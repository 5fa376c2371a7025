package graphs_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

var randomGenerators = map[string]func(vertices int, seed uint64) (*graphs.Graph, error){
	"PowerLawCluster": func(n int, seed uint64) (*graphs.Graph, error) { return graphs.PowerLawCluster(n, 3, 0.1, seed) },
	"BarabasiAlbert":  func(n int, seed uint64) (*graphs.Graph, error) { return graphs.BarabasiAlbert(n, 3, seed) },
	"ErdosRenyi":      func(n int, seed uint64) (*graphs.Graph, error) { return graphs.ErdosRenyi(n, 6/float64(n), seed) },
	"RMAT":            func(n int, seed uint64) (*graphs.Graph, error) { return graphs.RMAT(n, 3, seed) },
}

// generated unwraps a generator's results.
func generated(g *graphs.Graph, err error) *graphs.Graph {
	if err != nil {
		panic(err)
	}
	return g
}

func TestGeneratorsRepeatFromTheirSeed(t *testing.T) {
	for name, generate := range randomGenerators {
		edges := func(seed uint64) []graphs.Edge { return slices.Collect(generated(generate(300, seed)).Edges()) }
		if first := edges(1); !slices.Equal(first, edges(1)) || slices.Equal(first, edges(2)) {
			t.Errorf("%s does not follow its seed", name)
		}
	}
}

func meanClustering(g *graphs.Graph) (mean float64) {
	for v := range g.NumVertices() {
		closed := 0
		for _, a := range g.Neighbors(v) {
			for _, b := range g.Neighbors(v) {
				if _, ok := slices.BinarySearch(g.Neighbors(int(a)), b); ok {
					closed++
				}
			}
		}
		mean += float64(closed) / float64(max(1, g.Degree(v)*(g.Degree(v)-1))*g.NumVertices())
	}
	return mean
}

func TestPowerLawClusterIsLikeNetworkxs(t *testing.T) {
	// networkx 3.6.1's average_clustering of powerlaw_cluster_graph(5000, 3, p), over seeds 0 to 9.
	for p, want := range map[float64]float64{0: 0.010, 0.1: 0.060, 0.9: 0.521} {
		g := generated(graphs.PowerLawCluster(5000, 3, p, 1))
		if got := meanClustering(g); math.Abs(got-want) > 0.004+0.04*want {
			t.Errorf("p=%v: clustering is %.3f, want about %v", p, got, want)
		}
		// Preferential attachment leaves 2/(m+2) of the vertices with their first m edges.
		lowest := 0
		for v := range g.NumVertices() {
			if g.Degree(v) == 3 {
				lowest++
			}
		}
		if s := graphs.Summarize(g); s.Edges != 3*4997 || s.Components != 1 || s.MaxDegree < 100 || lowest < 1850 || lowest > 2150 {
			t.Errorf("p=%v: %d vertices of degree 3 in %+v", p, lowest, s)
		}
	}
}

func TestPowerLawClusterEndsWhenDense(t *testing.T) {
	for m := 1; m < 20; m++ {
		if got := generated(graphs.PowerLawCluster(20, m, 1, 1)).NumEdges(); got != m*(20-m) {
			t.Errorf("m=%d: %d edges, want %d", m, got, m*(20-m))
		}
	}
}

func TestErdosRenyiEdgeCounts(t *testing.T) {
	const pairs = 400 * 399 / 2
	for _, p := range []float64{0, 1e-300, 0.01, 0.5, 1} {
		g := generated(graphs.ErdosRenyi(400, p, 1))
		if off := math.Abs(float64(g.NumEdges()) - p*pairs); off > 4*math.Sqrt(pairs*p*(1-p)) || g.NumVertices() != 400 {
			t.Errorf("p=%v: %d vertices and %d edges", p, g.NumVertices(), g.NumEdges())
		}
	}
}

func TestRMATIsSkewed(t *testing.T) {
	s := graphs.Summarize(generated(graphs.RMAT(3000, 8, 1)))
	if s.Vertices != 3000 || s.Edges+s.MergedEdges != 8*3000 || float64(s.MaxDegree) < 30*s.MeanDegree {
		t.Errorf("got %+v", s)
	}
}

func TestGridAndTorus(t *testing.T) {
	for want, g := range map[string]*graphs.Graph{
		"17 edges; 0_3 has 0_2 1_3":         generated(graphs.Grid(3, 4)),
		"24 edges; 0_3 has 0_0 0_2 1_3 2_3": generated(graphs.Torus(3, 4)),
	} {
		got := fmt.Sprintf("%d edges; %s has", g.NumEdges(), g.Name(3))
		for _, u := range g.Neighbors(3) {
			got += " " + g.Name(int(u))
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestGeneratorsCheckTheirParameters(t *testing.T) {
	failure := func(_ *graphs.Graph, err error) error { return err }
	for i, c := range []struct {
		err  error
		want string
	}{
		{failure(graphs.PowerLawCluster(3, 3, 0, 1)), "less than the 3 vertices"},
		{failure(graphs.PowerLawCluster(9, 3, math.NaN(), 1)), "between 0 and 1"},
		{failure(graphs.BarabasiAlbert(9, 0, 1)), "at least 1"},
		{failure(graphs.ErdosRenyi(-1, 0.5, 1)), "at least 1 vertex"},
		{failure(graphs.ErdosRenyi(9, 1.5, 1)), "between 0 and 1"},
		{failure(graphs.ErdosRenyi(1_000_000, 0.5, 1)), "edges, and the limit"},
		{failure(graphs.RMAT(1, 1, 1)), "at least 2 vertices"},
		{failure(graphs.RMAT(9, math.MaxInt, 1)), "edges, and the limit"},
		{failure(graphs.Grid(0, 5)), "at least 1 row"},
		{failure(graphs.Grid(math.MaxInt, math.MaxInt)), "vertices, and the limit"},
		{failure(graphs.Torus(2, 5)), "at least 3 rows"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("case %d: got %v, want an error with %q", i, c.err, c.want)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for name, generate := range randomGenerators {
		for _, vertices := range []int{500_000, 5_000_000} {
			b.Run(fmt.Sprint(name, "/", vertices), func(b *testing.B) {
				for b.Loop() {
					generated(generate(vertices, 1))
				}
			})
		}
	}
}
