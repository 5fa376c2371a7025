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

// Program visits one level a round, along the edges' direction.
type Program struct {
	Source string `param:"source" help:"the vertex to start from (default the first)"`
}

// Traits makes the rounds synchronous, so that a round's number is a depth.
func (Program) Traits() framework.Traits { return framework.Traits{Synchronous: true} }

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

// Init leaves the vertex unreached.
func (Program) Init(framework.Vertex) int64 { return Unreachable }

// Update marks a vertex when it is first signalled, and passes the signal on.
func (Program) Update(v *framework.Scope[int64]) error {
	if v.Value() != Unreachable {
		return nil
	}
	v.Set(int64(v.Round()))
	for n, depth := range v.Out() {
		if depth == Unreachable {
			n.Signal()
		}
	}
	return nil
}
