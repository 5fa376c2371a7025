package apps_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/cdlp"
	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/apps/gibbs"
	"github.com/sanguine-graph/sanguine/apps/kcore"
	"github.com/sanguine-graph/sanguine/apps/lcc"
	"github.com/sanguine-graph/sanguine/apps/matching"
	"github.com/sanguine-graph/sanguine/apps/mis"
	"github.com/sanguine-graph/sanguine/apps/wcc"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// These apps' checks are the definitions of their results, and TestChecksCanFail tests the checks.
func TestResultsHoldUnderConflict(t *testing.T) {
	g := must(graphs.PowerLawCluster(150, 4, 0.3, 1))
	together(t, func(s *sideBySide) {
		s.nearAndFar("mis", 10, func(t *testing.T, with ...framework.Option) { verified(t, g, mis.Program{}, with...) })
		s.nearAndFar("matching", 10, func(t *testing.T, with ...framework.Option) { verified(t, g, matching.Program{}, with...) })
		s.nearAndFar("kcore", 50, func(t *testing.T, with ...framework.Option) {
			verified(t, must(graphs.RMAT(150, 4, 1)), kcore.Program{}, with...)
		})
		s.nearAndFar("color", 10, func(t *testing.T, with ...framework.Option) {
			if r := verified(t, g, color.Program{}, with...); r.Rounds != 1 || r.Stats.Committed != 150 {
				t.Errorf("got %d rounds and %d commits, want one round and a commit for each vertex", r.Rounds, r.Stats.Committed)
			}
		})
		s.nearAndFar("color/lockfree", 20, func(t *testing.T, with ...framework.Option) {
			run(t, g, color.Program{}, append(with, framework.WithMode(framework.LockFree))...)
		})
		s.nearAndFar("mis/lockfree", 20, func(t *testing.T, with ...framework.Option) {
			run(t, g, mis.Program{}, append(with, framework.WithMode(framework.LockFree))...)
		})
	})
}

func TestComponentsOfLongPathsTakeFewRounds(t *testing.T) {
	const length, paths = 1000, 3
	pathsOf := func(order []int) *graphs.Graph {
		b := graphs.NewBuilder(true)
		for v := range order {
			b.AddVertex(strconv.Itoa(v))
		}
		for i, v := range order {
			if i%length > 0 {
				b.AddEdge(v, order[i-1])
			}
		}
		return must(b.Build())
	}
	shuffled := rand.New(rand.NewPCG(1, 1)).Perm(length * paths)
	together(t, func(s *sideBySide) {
		for name, g := range map[string]*graphs.Graph{"shuffled": pathsOf(shuffled), "in order": pathsOf(slices.Sorted(slices.Values(shuffled)))} {
			s.nearAndFar(name, 500, func(t *testing.T, with ...framework.Option) {
				r := verified(t, g, wcc.Program{}, with...)
				if got, want := (wcc.Program{}).Describe(r), "3 components, the largest of 1000"; got != want || r.Rounds > 10 {
					t.Errorf("got %q in %d rounds, want %q in at most 10", got, r.Rounds, want)
				}
			})
		}
	})
}

func TestResultsNameVertices(t *testing.T) {
	t.Parallel()
	g := parse("ann bob\nbob 007\n007 ann\n7 8\n", false)
	pairs := run(t, g, matching.Program{})
	if got := (matching.Program{}).Format(pairs, pairs.Values[3]); got != "8" {
		t.Errorf("the partner of 7 is written as %q, want 8", got)
	}
	labels := run(t, g, cdlp.Program{Iterations: 1})
	p := cdlp.Program{}
	var got []string
	for _, label := range labels.Values {
		got = append(got, p.Format(labels, label))
	}
	if want := []string{"bob", "ann", "ann", "8", "7"}; !slices.Equal(got, want) {
		t.Errorf("got the labels %q, want %q", got, want)
	}
}

// A frustrated model with a field. Its copies are independent chains, which a short job can average.
var (
	isingEdges = []graphs.Edge{{From: 0, To: 1, Weight: 1}, {From: 1, To: 2, Weight: 1}, {From: 0, To: 2, Weight: -1}, {From: 2, To: 3, Weight: 2}}
	isingField = []float64{1, -0.5, 0, -2}
)

func exactMarginals(p gibbs.Program) []float64 {
	up := make([]float64, len(isingField))
	total := 0.0
	for state := range 1 << len(up) {
		spin := func(v int) float64 { return float64(state>>v&1*2 - 1) }
		energy := 0.0
		for _, e := range isingEdges {
			energy += e.Weight * spin(e.From) * spin(e.To)
		}
		for v, field := range isingField {
			energy += (field + p.Field) * spin(v)
		}
		for v := range up {
			up[v] += float64(state>>v&1) * math.Exp(p.Beta*energy)
		}
		total += math.Exp(p.Beta * energy)
	}
	for v := range up {
		up[v] /= total
	}
	return up
}

func sampleIsing(t *testing.T, p gibbs.Program, copies int, with ...framework.Option) {
	b := graphs.NewBuilder(false)
	size := len(isingField)
	for v := range copies * size {
		b.AddVertex(fmt.Sprint(v))
	}
	for c := range copies {
		for _, e := range isingEdges {
			b.AddWeightedEdge(c*size+e.From, c*size+e.To, e.Weight)
		}
	}
	r := verified(t, must(b.Build()), p, append(with, framework.WithInput(slices.Repeat(isingField, copies)))...)
	got := make([]float64, size)
	for v, site := range r.Values {
		got[v%size] += site.Up / float64(copies)
	}
	if want := exactMarginals(p); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 0.025 }) {
		t.Errorf("got the marginals %.3f, want %.3f", got, want)
	}
}

func TestGibbsAgreesWithEnumeration(t *testing.T) {
	together(t, func(s *sideBySide) {
		s.run("one chain", func(t *testing.T) { sampleIsing(t, gibbs.Program{Beta: 0.4, Field: 0.2, Sweeps: 400}, 1) })
		s.nearAndFar("many chains", 333, func(t *testing.T, with ...framework.Option) {
			sampleIsing(t, gibbs.Program{Beta: 0.4, Field: 0.2, Sweeps: 20}, 300, with...)
		})
	})
}

// The check of so small a graph counts again at every vertex.
func TestClusteringOfAGraphWithHubsIsCountedWhole(t *testing.T) {
	t.Parallel()
	const vertices, hubs = 2000, 3
	b := graphs.NewBuilder(false)
	for v := range vertices {
		b.AddVertex(strconv.Itoa(v))
	}
	for v := range vertices {
		b.AddEdge(v, v/2)
		for hub := range min(v%(hubs+1), hubs) {
			b.AddEdge(v, vertices-1-hub)
		}
	}
	if r := verified(t, must(b.Build()), lcc.New()); r.Rounds != 1 || slices.Max(r.Values) != 1 {
		t.Errorf("got %d rounds and at most %g, want no round of counting and a coefficient of 1", r.Rounds, slices.Max(r.Values))
	}
}
