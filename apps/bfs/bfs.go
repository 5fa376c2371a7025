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

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("bfs", "hops from a source vertex", Program{}) }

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

// Check tests that each vertex is one deeper than its shallowest predecessor.
func (p Program) Check(r *framework.Result[int64]) error {
	source := 0
	if p.Source != "" {
		source, _ = r.Graph.Index(p.Source)
	}
	for v, depth := range r.Values {
		want := int64(Unreachable)
		for _, from := range r.Graph.In(v) {
			if r.Values[from] != Unreachable {
				want = min(want, r.Values[from]+1)
			}
		}
		if v == source {
			want = 0
		}
		if depth != want {
			return fmt.Errorf("vertex %q has depth %d, and should have %d", r.Graph.Name(v), depth, want)
		}
	}
	return nil
}

// Describe counts the vertices that were reached.
func (Program) Describe(r *framework.Result[int64]) string {
	reached, deepest := 0, int64(0)
	for _, depth := range r.Values {
		if depth != Unreachable {
			reached, deepest = reached+1, max(deepest, depth)
		}
	}
	return fmt.Sprintf("%d reached, to depth %d", reached, deepest)
}
