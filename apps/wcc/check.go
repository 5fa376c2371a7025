package wcc

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check walks from each leader, and tests that it meets its own label alone and that the walks reach every vertex.
func (Program) Check(r *framework.Result[Label]) error {
	g, reached := r.Graph, make([]bool, len(r.Values))
	var stack []uint32
	for leader, label := range r.Values {
		if label.Leader() == leader {
			reached[leader], stack = true, append(stack, uint32(leader))
		}
	}
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, n := range g.Neighbors(int(v)) {
			if r.Values[n] != r.Values[v] {
				return fmt.Errorf("neighbours %q and %q are in different components", g.Name(int(v)), g.Name(int(n)))
			}
			if !reached[n] {
				reached[n], stack = true, append(stack, n)
			}
		}
	}
	if v := slices.Index(reached, false); v >= 0 {
		return fmt.Errorf("vertex %q has no path to its component's leader", g.Name(v))
	}
	return nil
}

// Describe counts the components.
func (Program) Describe(r *framework.Result[Label]) string {
	sizes, largest := map[Label]int{}, 0
	for _, label := range r.Values {
		sizes[label]++
		largest = max(largest, sizes[label])
	}
	if len(sizes) == 1 {
		return "1 component"
	}
	return fmt.Sprintf("%d components, the largest of %d", len(sizes), largest)
}
