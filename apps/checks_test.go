package apps_test

import (
	"math"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/apps/cdlp"
	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/apps/gibbs"
	"github.com/sanguine-graph/sanguine/apps/kcore"
	"github.com/sanguine-graph/sanguine/apps/lcc"
	"github.com/sanguine-graph/sanguine/apps/matching"
	"github.com/sanguine-graph/sanguine/apps/mis"
	"github.com/sanguine-graph/sanguine/apps/pagerank"
	"github.com/sanguine-graph/sanguine/apps/sssp"
	"github.com/sanguine-graph/sanguine/apps/wcc"
	"github.com/sanguine-graph/sanguine/apps/weather"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

type selfChecking[V any] interface {
	framework.Program[V]
	framework.Checker[V]
	framework.Describer[V]
}

// spoil runs an app, and expects each way of spoiling its result to draw the complaint that keys it.
func spoil[V any](t *testing.T, p selfChecking[V], description string, ways map[string]func(values []V), with ...framework.Option) {
	t.Helper()
	triangleWithTailAndPair := parse("a b\nb c\nc a\nc d\nx y\n", false)
	r := run(t, triangleWithTailAndPair, p, with...)
	if got := p.Describe(r); got != description {
		t.Errorf("%T: got the description %q, want %q", p, got, description)
	}
	right := r.Values
	for complaint, change := range ways {
		r.Values = slices.Clone(right)
		change(r.Values)
		wantError(t, p.Check(r), complaint)
	}
}

func TestChecksCanFail(t *testing.T) {
	t.Parallel()
	spoil(t, color.Program{}, "3 colours", map[string]func([]int32){
		"both have colour": func(v []int32) { v[0] = v[1] },
		"no final colour":  func(v []int32) { v[4] = -1 },
	})
	spoil(t, bfs.Program{}, "4 reached, to depth 2", map[string]func([]int64){
		`"d" has depth 3`: func(v []int64) { v[3]++ },
		`"x" has depth 1`: func(v []int64) { v[4], v[5] = 1, 2 },
	})
	spoil(t, sssp.Program{Source: "d"}, "4 reached, to distance 2", map[string]func([]float64){
		"through":           func(v []float64) { v[0] = math.Inf(1) },
		"which no path has": func(v []float64) { v[0] = 1.5 },
		"the source":        func(v []float64) { v[3] = 1 },
	})
	spoil(t, wcc.Program{}, "2 components, the largest of 4", map[string]func([]wcc.Label){
		"different components": func(v []wcc.Label) { v[3] = v[4] },
		"no path":              func(v []wcc.Label) { v[4], v[5] = v[0], v[0] },
	})
	spoil(t, lcc.Program{}, "mean clustering 0.3889", map[string]func([]float64){"should have 1": func(v []float64) { v[0] = 0.5 }})
	spoil(t, pagerank.Program{Damping: 0.85, Iterations: 60}, `"c" ranks highest, at 0.2445, after iteration 60`, map[string]func([]float64){
		"sum to":             func(v []float64) { v[0] = math.NaN() },
		"one more iteration": func(v []float64) { v[2], v[3] = v[3], v[2] },
	})
	spoil(t, cdlp.Program{Iterations: 3}, "3 communities", map[string]func([]int64){"should have the label": func(v []int64) { v[3] = v[4] }})
	spoil(t, mis.Program{}, "3 in the set", map[string]func([]bool){
		"both in the set": func(v []bool) { v[4], v[5] = true, true },
		"could be added":  func(v []bool) { v[4], v[5] = false, false },
	})
	spoil(t, matching.Program{}, "6 matched in pairs, 0 free", map[string]func([]int32){
		"both free":        func(v []int32) { v[4], v[5] = matching.Unmatched, matching.Unmatched },
		"names it in turn": func(v []int32) { v[0] = 2 },
		"not a neighbour":  func(v []int32) { copy(v, []int32{3, 2, 1, 0}) },
	})
	spoil(t, kcore.Program{}, "the innermost is the 2-core", map[string]func([]int32){
		"too high": func(v []int32) { v[3] = 2 },
		"too low":  func(v []int32) { copy(v, []int32{1, 1, 1}) },
	})
	spoil(t, gibbs.Program{Beta: 1, Field: 20, Sweeps: 3}, "mean magnetisation 1.000", map[string]func([]gibbs.Site){
		"marginal 0.5": func(v []gibbs.Site) { v[0].Up = 0.5 },
	})
	spoil(t, weather.Program{Steps: 1, Diffusion: 0.25, Tolerance: 0.1}, "from 2 to 4, mean 3; not settled at the limit of 1 steps", map[string]func([]weather.Cell){
		"outside the start values": func(v []weather.Cell) { v[0].Temperature = math.NaN() },
		"total heat changed":       func(v []weather.Cell) { v[0].Temperature += 0.01 },
	}, framework.WithInput([]float64{3, 3, 3, 3, 1, 5}))
	gap := math.NaN()
	spoil(t, weather.Program{Steps: 200, Hold: true, Tolerance: 1e-6}, "3 held and 3 filled, from 0 to 5, mean 3", map[string]func([]weather.Cell){
		"moved from":       func(v []weather.Cell) { v[0].Temperature++ },
		"no reading":       func(v []weather.Cell) { v[5].Temperature = gap },
		"neighbours' mean": func(v []weather.Cell) { v[5].Temperature++ },
	}, framework.WithInput([]float64{0, gap, gap, 5, 5, gap}))
}

func refused[V any](t *testing.T, g *graphs.Graph, p framework.Program[V], reason string, with ...framework.Option) {
	t.Helper()
	_, err := framework.Run(t.Context(), g, p, with...)
	wantError(t, err, reason)
}

func TestBadInputIsRefused(t *testing.T) {
	t.Parallel()
	star := parse("a b\na c\na d\n", false)
	arcs := parse("a b\n", true)
	negative := parse("a b 1\nb c -2\n", false)
	refused(t, star, bfs.Program{Source: "z"}, `the source "z" is not a vertex`)
	refused(t, star, sssp.Program{Source: "z"}, `the source "z" is not a vertex`)
	refused(t, negative, sssp.Program{}, `from "b" to "c" weighs -2`)
	refused(t, star, pagerank.Program{Damping: 1, Iterations: 1}, "damping is 1")
	refused(t, star, pagerank.Program{Iterations: -1}, "iterations is -1")
	refused(t, star, pagerank.Program{Damping: 0.5}, "tolerance is 0")
	refused(t, star, pagerank.Program{Iterations: 20}, "start from pagerank.New()")
	refused(t, star, cdlp.Program{}, "iterations is 0")
	refused(t, star, color.Program{Passes: -1}, "passes is -1")
	refused(t, star, color.Program{Passes: 2}, "self-stabilizing", framework.WithMode(framework.LockFree))
	refused(t, star, matching.Program{}, "self-stabilizing", framework.WithMode(framework.LockFree))
	refused(t, arcs, gibbs.Program{Sweeps: 1}, "needs an undirected graph")
	refused(t, star, gibbs.Program{}, "sweeps is 0")
	refused(t, star, gibbs.Program{Sweeps: 1, Beta: math.Inf(1)}, "must be finite")
	refused(t, arcs, weather.Program{Steps: 1}, "needs an undirected graph")
	refused(t, star, weather.Program{}, "steps is 0")
	refused(t, star, weather.Program{Steps: 1, Diffusion: 0.4}, `unstable: vertex "a" has 3 neighbours, so it must be at most 1/3`)
	refused(t, star, weather.Program{Steps: 1, Diffusion: -0.1}, "unstable")
	refused(t, star, weather.Program{Steps: 1, Writes: 25}, "such as 0.25")
	refused(t, negative, weather.Program{Steps: 1, Hold: true}, "positive, finite weights")
	refused(t, star, weather.Program{Steps: 1, Hold: true}, "no reading reached")
}
