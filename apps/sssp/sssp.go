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

// Program is Dijkstra's algorithm within each part of the graph. An unreachable vertex stays at infinity.
type Program struct {
	Source string `param:"source" help:"the vertex to start from (default the first)"`
}

// Inputs asks for weights, and of repeated edges for the one that a shortest path would take.
func (Program) Inputs() framework.Inputs {
	return framework.Inputs{Weights: true, Repeated: "min"}
}

// Traits lets a task run on through its part of the graph, without locks.
func (Program) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, RunsOn: true, Version: "2"}
}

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

// Init leaves all but the source unreached.
func (p Program) Init(v framework.Vertex) float64 {
	if p.Starts(v) {
		return 0
	}
	return math.Inf(1)
}

// Update takes the best way in, and signals the vertices that it gives a better one.
func (Program) Update(v *framework.Scope[float64]) error {
	distance := min(v.Value(), bestWayIn(v))
	v.Set(distance)
	for n, theirs := range v.Out() {
		through := distance + n.Edge().Weight()
		if through < theirs {
			n.SignalAt(nearestFirst(through))
		}
	}
	return nil
}

func bestWayIn(v *framework.Scope[float64]) float64 {
	best := math.Inf(1)
	for n, theirs := range v.In() {
		best = min(best, theirs+n.Edge().Weight())
	}
	return best
}

// nearestFirst makes a priority of a distance: positive floats sort as their bits do.
// Rounding can cost a vertex a second update, but cannot change the result.
func nearestFirst(distance float64) int { return -int(math.Float32bits(float32(distance))) }
