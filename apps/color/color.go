// Package color colours a graph so that no edge joins two vertices of one colour.
package color

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

const uncolored = -1

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("color", "greedy colouring, hubs first", Program{}) }

// Program gives each vertex the least colour, from 0, that no neighbour has.
type Program struct{}

// Init leaves the vertex without a colour.
func (Program) Init(framework.Vertex) int32 { return uncolored }

// Rank puts hubs first, which saves colours.
func (Program) Rank(v framework.Vertex) int { return v.Degree() }

// Update takes the least free colour.
func (Program) Update(v *framework.Scope[int32]) error {
	used := make([]bool, v.Degree()+1)
	for _, color := range v.Neighbors() {
		if color != uncolored && int(color) < len(used) {
			used[color] = true
		}
	}
	v.Set(int32(slices.Index(used, false)))
	return nil
}

// Check tests that the colouring is proper.
func (Program) Check(r *framework.Result[int32]) error {
	for e := range r.Graph.Edges() {
		if r.Values[e.From] == r.Values[e.To] {
			return fmt.Errorf("neighbours %q and %q both have colour %d", r.Graph.Name(e.From), r.Graph.Name(e.To), r.Values[e.From])
		}
	}
	if v := slices.Index(r.Values, uncolored); v >= 0 {
		return fmt.Errorf("vertex %q has no colour", r.Graph.Name(v))
	}
	return nil
}

// Describe counts the colours.
func (Program) Describe(r *framework.Result[int32]) string {
	return fmt.Sprintf("%d colours", slices.Max(r.Values)+1)
}
