package bfs

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check tests that each vertex is one deeper than its shallowest predecessor.
func (p Program) Check(r *framework.Result[int64]) error {
	source := 0
	if p.Source != "" {
		source, _ = r.Graph.Index(p.Source)
	}
	return r.EachVertex(func(v int) error {
		want := int64(Unreachable)
		for _, from := range r.Graph.In(v) {
			want = min(want, r.Values[from])
		}
		if v == source {
			want = 0
		} else if want != Unreachable {
			want++
		}
		if r.Values[v] != want {
			return fmt.Errorf("vertex %q has depth %d, and should have %d", r.Graph.Name(v), r.Values[v], want)
		}
		return nil
	})
}

// Describe counts the vertices that were reached.
func (Program) Describe(r *framework.Result[int64]) string {
	var reached, deepest int64
	for _, depth := range r.Values {
		if depth != Unreachable {
			reached++
			deepest = max(deepest, depth)
		}
	}
	return fmt.Sprintf("%d reached, to depth %d", reached, deepest)
}
