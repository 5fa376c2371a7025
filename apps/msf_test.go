package apps_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/msf"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// kruskalWeights returns the weights in a minimum spanning forest, which all such forests share, in order.
func kruskalWeights(g *graphs.Graph) (weights []float64) {
	trees := make([]int, g.NumVertices())
	for v := range trees {
		trees[v] = v
	}
	for _, e := range slices.SortedFunc(g.Edges(), func(a, b graphs.Edge) int { return cmp.Compare(a.Weight, b.Weight) }) {
		merged := trees[e.From]
		if merged == trees[e.To] {
			continue
		}
		weights = append(weights, e.Weight)
		for v := range trees {
			if trees[v] == merged {
				trees[v] = trees[e.To]
			}
		}
	}
	return weights
}

func wantKruskalsForest(t *testing.T, r *framework.Result[int]) {
	t.Helper()
	var got []float64
	for _, e := range msf.Edges(r) {
		got = append(got, e.Weight)
	}
	slices.Sort(got)
	if want := kruskalWeights(r.Graph); !slices.Equal(got, want) {
		t.Errorf("got the weights %v, want %v", got, want)
	}
}

func TestMSFAgreesWithKruskal(t *testing.T) {
	t.Parallel()
	random := newTangler(t)
	tied := []float64{1}
	few := []float64{0, 1, 2, 3, 4, 5, 6, 7}
	wild := []float64{math.Inf(-1), -1e300, -0.5, 0, 1e-300, 0.1, 1e300, math.Inf(1)}
	for _, weights := range [][]float64{tied, few, wild} {
		for _, edges := range []int{0, 50, 300} {
			for _, directed := range []bool{false, true} {
				wantKruskalsForest(t, underSchedules(random, random.graph(60, edges, directed, weights...), msf.New(), 1))
			}
		}
	}
}

// With rising weights every vertex links to the one before, so that one step must follow a long path.
func TestMSFFollowsLongLinksInFewRounds(t *testing.T) {
	t.Parallel()
	const length, mostRounds = 3000, 6
	b := graphs.NewBuilder(false)
	for e := range must(graphs.Grid(1, length)).Edges() {
		from := b.AddVertex(string(rune('A' + e.From)))
		to := b.AddVertex(string(rune('A' + e.To)))
		b.AddWeightedEdge(from, to, float64(to))
	}
	r := verified(t, must(b.Build()), msf.New(), framework.WithBatch(500))
	if got := msf.Weight(r); got != length*(length-1)/2 || r.Rounds > mostRounds {
		t.Errorf("got the weight %g in %d rounds", got, r.Rounds)
	}
}

// The weight is igraph 0.10.2's. The docs have a larger map.
func TestMSFOnRealRoads(t *testing.T) {
	together(t, func(s *sideBySide) {
		s.nearAndFar("osmnx", 30, func(t *testing.T, with ...framework.Option) {
			g := must(graphs.Load(dataFile(t, "roads", "osmnx-small.graphml"), graphs.ReadOptions{Weight: "length", Repeated: "min"}))
			if got, want := msf.New().Describe(verified(t, g, msf.New(), with...)), "1 tree of weight 6867.108"; got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	})
}

func TestMSFCheckCanFail(t *testing.T) {
	t.Parallel()
	g := parse("a b 1\nb c 2\nc a 3\nc d 4\n", false)
	for complaint, parents := range map[string][]int{
		"not a neighbour":      {0, 0, 1, 0},
		"closes a cycle":       {2, 0, 1, 2},
		"in different trees":   {0, 0, 1, 3},
		"could take its place": {0, 0, 0, 2},
	} {
		wantError(t, msf.New().Check(&framework.Result[int]{Graph: g, Values: parents}), complaint)
	}
}
