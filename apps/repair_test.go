package apps_test

import (
	"flag"
	"maps"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/apps/kcore"
	"github.com/sanguine-graph/sanguine/apps/matching"
	"github.com/sanguine-graph/sanguine/apps/mis"
	"github.com/sanguine-graph/sanguine/apps/pagerank"
	"github.com/sanguine-graph/sanguine/apps/sssp"
	"github.com/sanguine-graph/sanguine/apps/wcc"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
	"github.com/sanguine-graph/sanguine/graphs"
)

var repairSchedules = flag.Int("repair-schedules", 1, "how many schedules each repair is tried under")

// reshaped gives g's edges weights, of which some are zero. If directed, they point either way or both.
func reshaped(g *graphs.Graph, directed bool) *graphs.Graph {
	b := graphs.NewBuilder(directed)
	for v := range g.NumVertices() {
		b.AddVertex(strconv.Itoa(v))
	}
	for e := range g.Edges() {
		weight := float64(e.From*e.To%5) / 10
		way := (e.From + e.To) % 4
		if way != 0 {
			b.AddWeightedEdge(e.From, e.To, weight)
		}
		if way <= 1 {
			b.AddWeightedEdge(e.To, e.From, weight)
		}
	}
	return must(b.Build())
}

func repairs[V any](t *testing.T, name string, g *graphs.Graph, p framework.Program[V], changes int, with ...programtest.Option) {
	t.Run(name, func(t *testing.T) {
		programtest.Run(t, g, p, append(with, programtest.WithSchedules(*repairSchedules), programtest.WithChanges(changes))...)
	})
}

// The checks of the exact apps admit only what a fresh run gives.
func TestRepairsPassTheChecks(t *testing.T) {
	t.Parallel()
	sparse := must(graphs.ErdosRenyi(40, 0.06, 1))
	dense := must(graphs.ErdosRenyi(16, 0.35, 1))
	for name, g := range map[string]*graphs.Graph{
		"sparse": reshaped(sparse, false), "sparse, directed": reshaped(sparse, true),
		"dense": reshaped(dense, false), "dense, directed": reshaped(dense, true),
	} {
		t.Run(name, func(t *testing.T) {
			given := slices.Repeat([]float64{math.NaN()}, g.NumVertices())
			given[1] = 1
			given[2] = 2
			inputs := programtest.WithInput(given)
			repairs(t, "bfs", g, bfs.New(), 40)
			repairs(t, "sssp", g, sssp.Program{Source: "3"}, 40)
			repairs(t, "wcc", g, wcc.New(), 40)
			repairs(t, "kcore", g, kcore.New(), 40)
			repairs(t, "mis", g, mis.New(), 20)
			repairs(t, "matching", g, matching.New(), 20)
			repairs(t, "color", g, color.New(), 20, inputs)
			repairs(t, "color at distance 2", g, color.Program{Distance: 2, Passes: 3}, 20, inputs)
			repairs(t, "pagerank", g, pagerank.Program{Damping: 0.3, Tolerance: 1e-4, Weighted: true}, 8, inputs)
			repairs(t, "pagerank, 3 iterations", g, pagerank.Program{Damping: 0.3, Iterations: 3}, 4)
		})
	}
}

func started[V any](t *testing.T, g *graphs.Graph, p framework.Program[V], with ...framework.Option) *framework.Job[V] {
	t.Helper()
	client := must(framework.Open(t.Context(), framework.Config{}))
	t.Cleanup(func() { _ = client.Close() })
	return must(framework.Submit(t.Context(), client, "app", g, p, with...))
}

// wantMoves makes a change, which must be repaired in place, give just these values, and pass the check.
func wantMoves[V any](t *testing.T, job *framework.Job[V], want map[string]string, operations ...framework.Operation) {
	t.Helper()
	_, settlement, err := job.Change(t.Context(), operations...)
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, value := range settlement.Values {
		if !value.Absent {
			got[value.Vertex] = value.Text
		}
	}
	if !maps.Equal(got, want) || settlement.Restarted {
		t.Errorf("got the values %v (restarted: %t), want %v", got, settlement.Restarted, want)
	}
	if _, err := job.Result(t.Context()); err != nil {
		t.Error(err)
	}
}

func wantRefusal[V any](t *testing.T, job *framework.Job[V], reason string, operations ...framework.Operation) {
	t.Helper()
	_, _, err := job.Change(t.Context(), operations...)
	wantError(t, err, reason)
}

func TestColorsMoveOnlyIfTheyClash(t *testing.T) {
	t.Parallel()
	none := math.NaN()
	stars := parse("a b\na c\na d\nx y\nx z\np q\n", false)
	for _, passes := range []int{1, 5} {
		job := started(t, stars, color.Program{Passes: passes}, framework.WithInput([]float64{0, none, none, none, 0, none, none, 1, none}))
		wantMoves(t, job, nil, framework.AddEdge("b", "x"))
		wantMoves(t, job, map[string]string{"c": "2"}, framework.AddEdge("b", "c"))
		wantMoves(t, job, map[string]string{"y": "2"}, framework.AddEdge("p", "y"))
		wantRefusal(t, job, "both fixed at colour 0", framework.AddEdge("a", "x"))
		// Two colours would do again, and the new vertex brings a round after which passes could run.
		wantMoves(t, job, map[string]string{"new": "0"}, framework.RemoveEdge("b", "c"), framework.RemoveEdge("p", "y"), framework.AddVertex("new"))
	}
}

func TestEnrolmentsMoveOneExam(t *testing.T) {
	t.Parallel()
	table := must(parse("ann art\nann bio\nbob art\ncy dance\n", false).WithSides([]uint8{0, 1, 1, 0, 0, 1}))
	job := started(t, table, color.Program{Side: "target"})
	wantMoves(t, job, nil, framework.AddEdge("cy", "bio"))
	wantMoves(t, job, map[string]string{"dance": "2"}, framework.AddEdge("bob", "dance"))
}

func TestComponentsSplitAroundARemovedVertexAndKeepTheirLeaders(t *testing.T) {
	t.Parallel()
	job := started(t, parse("hub a\nhub b\nhub c\nc link\nlink x\nx y\ny z\n", false), wcc.New())
	wantMoves(t, job, map[string]string{"x": "y", "y": "y", "z": "y"}, framework.RemoveVertex("link"))
	wantMoves(t, job, nil, framework.RemoveEdge("hub", "a"), framework.AddEdge("a", "b"))
	wantMoves(t, job, map[string]string{"x": "hub", "y": "hub", "z": "hub"}, framework.AddEdge("a", "z"))
}

func TestBadChangesAreRefusedWhole(t *testing.T) {
	t.Parallel()
	path := parse("a b 1\nb c 2\n", false)
	hops := started(t, path, bfs.New())
	wantRefusal(t, hops, `vertex "a": it is the source`, framework.AddEdge("a", "c"), framework.RemoveVertex("a"))
	wantMoves(t, hops, map[string]string{"c": "1"}, framework.AddEdge("a", "c"))

	distances := started(t, path, sssp.Program{Source: "b"})
	wantRefusal(t, distances, `vertex "b": it is the source`, framework.RemoveVertex("b"))
	wantRefusal(t, distances, "sssp takes no negative weight", framework.SetEdge("b", "c", -1))
	wantMoves(t, distances, map[string]string{"c": "7"}, framework.SetEdge("b", "c", 7))

	ranks := started(t, path, pagerank.Program{Damping: 0.5, Tolerance: 0.01, Weighted: true}, framework.WithInput([]float64{1, 0, 0}))
	wantRefusal(t, ranks, `from "b" to "b" weighs -1`, framework.SetEdge("b", "b", -1))
	wantRefusal(t, ranks, `from "a" to "c" weighs -2`, framework.SetEdge("a", "c", -2))
	wantRefusal(t, ranks, "no vertex of the personalisation", framework.RemoveVertex("a"))
}
