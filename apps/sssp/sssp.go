// Package sssp finds the least total weight of a path from a source to each vertex.
package sssp

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("sssp", "weighted distances from a source vertex", New())
}

// Program is Bellman and Ford's, on the vertices that stand to gain. An unreachable vertex stays at infinity.
type Program struct {
	Source string `param:"source" help:"the vertex to start from (default the first)"`
}

// Traits makes the rounds synchronous, so that they take no locks.
func (Program) Traits() framework.Traits { return framework.Traits{Synchronous: true} }

// Validate refuses an unknown source and a negative weight.
func (p Program) Validate(g *graphs.Graph) error {
	for from := range g.NumVertices() {
		for i, weight := range g.OutWeights(from) {
			if weight < 0 {
				to := int(g.Out(from)[i])
				return fmt.Errorf("the edge from %q to %q weighs %g, and sssp takes no negative weight", g.Name(from), g.Name(to), weight)
			}
		}
	}
	return bfs.Program(p).Validate(g)
}

// Starts picks the source.
func (p Program) Starts(v framework.Vertex) bool { return bfs.Program(p).Starts(v) }

// Init leaves the vertex unreached.
func (Program) Init(framework.Vertex) float64 { return math.Inf(1) }

// Update takes the best way in, and signals the vertices that it gives a better one.
func (Program) Update(v *framework.Scope[float64]) error {
	best := math.Inf(1)
	if v.Round() == 0 {
		best = 0
	}
	for n, distance := range v.In() {
		best = min(best, distance+n.Edge().Weight())
	}
	if best >= v.Value() {
		return nil
	}
	v.Set(best)
	for n, distance := range v.Out() {
		if best+n.Edge().Weight() < distance {
			n.Signal()
		}
	}
	return nil
}
