package apps_test

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
	"github.com/sanguine-graph/sanguine/graphs"
)

// A tangler draws small graphs, from a seed that it prints.
type tangler struct {
	*rand.Rand
	t *testing.T
}

func newTangler(t *testing.T) tangler {
	seed := rand.Uint64()
	t.Logf("the graphs' seed is %d", seed)
	return tangler{rand.New(rand.NewPCG(seed, 0)), t}
}

// graph draws edges, so it has opposite arcs, self-loops and lone vertices. Each weighs one of the weights.
func (r tangler) graph(vertices, edges int, directed bool, weights ...float64) *graphs.Graph {
	b := graphs.NewBuilder(directed)
	for v := range vertices {
		b.AddVertex(strconv.Itoa(v))
	}
	for range edges {
		b.AddWeightedEdge(r.IntN(vertices), r.IntN(vertices), weights[r.IntN(len(weights))])
	}
	return must(b.Build())
}

// underSchedules runs a program in many small tasks, with forced aborts, and then replays and checks it.
func underSchedules[V any](r tangler, g *graphs.Graph, p framework.Program[V], schedules int) *framework.Result[V] {
	r.t.Helper()
	values := programtest.Run(r.t, g, p, programtest.WithSeed(r.Uint64()), programtest.WithSchedules(schedules))
	return &framework.Result[V]{Graph: g, Values: values}
}
