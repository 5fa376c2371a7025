package apps_test

import (
	"math"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/pagerank"
	"github.com/sanguine-graph/sanguine/framework"
)

// The ranks are networkx 3.6.1's. The graph has a self-loop, an edge that weighs nothing, and dead ends.
func TestPageRankCountsLoopsWeightsAndInputs(t *testing.T) {
	const edges = "a b 9\na c 1\nc c 2\nc d 1\nb e 0\n"
	directed := parse(edges+"b a 1\n", true)
	undirected := parse(edges, false)
	none := math.NaN()
	personal := []framework.Option{framework.WithInput([]float64{3, none, none, 1, none})}
	together(t, func(s *sideBySide) {
		for name, c := range map[string]struct {
			directed, weighted bool
			with               []framework.Option
			want               []float64
		}{
			"loops":               {true, false, nil, []float64{0.1652, 0.1652, 0.287305, 0.217095, 0.1652}},
			"weights":             {true, true, nil, []float64{0.318088, 0.303473, 0.201169, 0.117134, 0.060136}},
			"personal":            {true, true, personal, []float64{0.468754, 0.358597, 0.091948, 0.080701, 0}},
			"undirected loops":    {false, false, nil, []float64{0.215391, 0.230201, 0.309018, 0.117555, 0.127835}},
			"undirected personal": {false, true, personal, []float64{0.426634, 0.326375, 0.172777, 0.074215, 0}},
		} {
			s.run(name, func(t *testing.T) {
				g := undirected
				if c.directed {
					g = directed
				}
				p := pagerank.New()
				p.Weighted = c.weighted
				got := verified(t, g, p, c.with...).Values
				if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }) {
					t.Errorf("got %.6f, want %.6f", got, c.want)
				}
			})
		}
	})
}

func TestBadPageRanksAreRefused(t *testing.T) {
	t.Parallel()
	pair := parse("a b\n", false)
	refused(t, pair, pagerank.New(), `vertex "b" has the personalisation -1`, framework.WithInput([]float64{2, -1}))
	refused(t, pair, pagerank.New(), "sums to 0", framework.WithInput([]float64{0, math.NaN()}))
	weighted := pagerank.New()
	weighted.Weighted = true
	refused(t, parse("a b -1\n", false), weighted, `from "a" to "b" weighs -1`)
	refused(t, parse("a b 1\nb b -3\n", false), weighted, `from "b" to "b" weighs -3`)
}
