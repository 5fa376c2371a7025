// Package bfs counts the edges on a shortest path from a source to each vertex.
package bfs

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Unreachable is the depth of a vertex with no path from the source.
const Unreachable = math.MaxInt64

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("bfs", "hops from a source vertex", New()) }

// Program searches along the edges' direction.
type Program struct {
	Source string `param:"source" help:"the vertex to start from (default the first)"`
}

// Inputs asks for the edges alone.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

// Traits lets a task run on through its part of the graph, without locks.
func (Program) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, RunsOn: true, Version: "2"}
}

// Validate refuses an unknown source.
func (p Program) Validate(g *graphs.Graph) error {
	if p.Source == "" {
		return nil
	}
	if _, found := g.Index(p.Source); !found {
		return fmt.Errorf("the source %q is not a vertex of the graph", p.Source)
	}
	return nil
}

// Starts picks the source.
func (p Program) Starts(v framework.Vertex) bool {
	if p.Source == "" {
		return v.ID() == 0
	}
	return v.Name() == p.Source
}

// Init leaves all but the source unreached.
func (p Program) Init(v framework.Vertex) int64 {
	if p.Starts(v) {
		return 0
	}
	return Unreachable
}

// Update takes the shortest way in, and signals the vertices that it gives a shorter one.
// Signals are served in order, which makes the search breadth-first.
func (Program) Update(v *framework.Scope[int64]) error {
	depth := v.Value()
	for _, theirs := range v.In() {
		if theirs < depth {
			depth = theirs + 1
		}
	}
	if depth == Unreachable {
		return nil
	}
	v.Set(depth)
	for n, theirs := range v.Out() {
		if depth+1 < theirs {
			n.Signal()
		}
	}
	return nil
}
