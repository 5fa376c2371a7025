package apps_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/communities"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
	"github.com/sanguine-graph/sanguine/graphs"
)

// modularityOf is by the definition, for an unweighted graph.
func modularityOf(g *graphs.Graph, labels []int) (q float64) {
	edges := float64(g.NumEdges())
	degrees := map[int]float64{}
	for e := range g.Edges() {
		degrees[labels[e.From]]++
		degrees[labels[e.To]]++
		if labels[e.From] == labels[e.To] {
			q += 1 / edges
		}
	}
	for _, degree := range degrees {
		share := degree / (2 * edges)
		q -= share * share
	}
	return q
}

func TestCommunitiesOfSmallGraphs(t *testing.T) {
	const triangles = "a b\nb c\nc a\nc d\nd e\ne f\nf d\n"
	for name, c := range map[string]struct {
		edges      string
		directed   bool
		resolution float64
		want       []int
	}{
		"two triangles":     {triangles, false, 1, []int{0, 0, 0, 1, 1, 1}},
		"low resolution":    {triangles, false, 0.1, []int{0, 0, 0, 0, 0, 0}},
		"high resolution":   {triangles, false, 10, []int{0, 1, 2, 3, 4, 5}},
		"arcs":              {triangles, true, 1, []int{0, 0, 0, 1, 1, 1}},
		"weights":           {"a b 1\nb c 9\nc d 1\nd a 9\n", false, 1, []int{0, 1, 1, 0}},
		"tiny weights":      {"a b 1e-200\nb c 9e-200\nc d 1e-200\nd a 9e-200\n", false, 1, []int{0, 1, 1, 0}},
		"huge weights":      {"a b 1e300\nb c 9e300\nc d 1e300\nd a 9e300\n", false, 1, []int{0, 1, 1, 0}},
		"opposite arcs add": {"a b 3\nb c 2\nc b 2\nc d 3\nd a 2\na d 2\n", true, 1, []int{0, 1, 1, 0}},
		"largest first":     {"x x\na b\nc d\nd e\ne c\n", false, 1, []int{2, 1, 1, 0, 0, 0}},
		"no weight at all":  {"a b 0\nb c 0\n", false, 1, []int{0, 1, 2}},
		"no edge":           {"a a\n", false, 1, []int{0}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := programtest.Run(t, parse(c.edges, c.directed), communities.Program{Resolution: c.resolution}, programtest.WithSchedules(2))
			if !slices.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestCommunitiesUnderAnySchedule(t *testing.T) {
	t.Parallel()
	programtest.Run(t, must(graphs.BarabasiAlbert(80, 2, 1)), communities.Program{Resolution: 1, Tries: 2, Iterations: 2})
}

// Small tasks at once move vertices between the same communities.
func TestCommunitiesUnderConflict(t *testing.T) {
	t.Parallel()
	const cliques, size = 8, 5
	var edges strings.Builder
	for v := range cliques * size {
		for other := v % cliques; other < v; other += cliques {
			fmt.Fprintln(&edges, other, v)
		}
	}
	for clique := range cliques {
		fmt.Fprintln(&edges, clique, (clique+1)%cliques)
	}
	g := parse(edges.String(), false)
	p := communities.Program{Resolution: 1, Tries: 1, Iterations: 2}
	r := verified(t, g, p, framework.WithWorkers(3), framework.WithBatch(7))
	if got, want := p.Describe(r), "8 communities, modularity 0.7841"; got != want { // 10/11 - 1/8
		t.Errorf("got %q, want %q", got, want)
	}
}

// The figures are the best of five runs of igraph 0.10.2's Leiden, each until it was stable.
func TestCommunitiesOfRealGraphs(t *testing.T) {
	for file, igraph := range map[string]float64{
		"communities/email-Eu-core.txt":     0.415686,
		"snap/CA-GrQc.txt":                  0.862649,
		"snap/facebook_combined.txt":        0.835458,
		"wild/out.subelj_euroroad_euroroad": 0.881697,
	} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			g := must(graphs.Load(dataFile(t, file), graphs.ReadOptions{}))
			got := modularityOf(g, run(t, g, communities.New()).Values)
			t.Logf("modularity %.4f, and igraph's %.4f", got, igraph)
			if got < 0.99*igraph {
				t.Error("that is less than 99%")
			}
		})
	}
}

func TestTheCheckOfCommunitiesCanFail(t *testing.T) {
	t.Parallel()
	spoil(t, communities.New(), "2 communities, modularity 0.3200", map[string]func([]int){
		`no path within it joins "a" and "x"`: func(v []int) { clear(v) },
		"higher modularity as one":            func(v []int) { v[5] = 5 },
		"no community's":                      func(v []int) { v[0] = -1 },
	})
}

func TestCommunitiesRefusesBadInput(t *testing.T) {
	t.Parallel()
	pair := parse("a b\n", false)
	refused(t, parse("a b 1\nb c -2\n", false), communities.New(), `from "b" to "c" weighs -2`)
	refused(t, parse("a b Infinity\n", false), communities.New(), "finite weights")
	refused(t, parse("a b 1e308\nb c 1e308\n", false), communities.New(), "scale them down")
	refused(t, pair, communities.Program{}, "resolution is 0")
	refused(t, pair, communities.Program{Resolution: 1, Iterations: -1}, "iterations is -1")
	refused(t, pair, communities.Program{Resolution: 1, Tries: -1}, "tries is -1")
}
