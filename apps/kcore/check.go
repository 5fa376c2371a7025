package kcore

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check tests that no number is too high, since each vertex has that many neighbours in its core,
// and that none is too low, since each shell can be peeled away a vertex at a time.
func (Program) Check(r *framework.Result[int32]) error {
	g, core := r.Graph, r.Values
	sides := []func(int) []uint32{g.Out}
	if g.Directed() {
		sides = append(sides, g.In)
	}
	spare, peeled := make([]int32, len(core)), []int{} // spare counts a vertex's edges within its core, beyond its number
	for v := range core {
		for _, side := range sides {
			for _, n := range side(v) {
				if core[n] >= core[v] {
					spare[v]++
				}
			}
		}
		if spare[v] -= core[v]; spare[v] < 0 {
			return fmt.Errorf("the core number %d of vertex %q is too high", core[v], g.Name(v))
		} else if spare[v] == 0 {
			peeled = append(peeled, v)
		}
	}
	for i := 0; i < len(peeled); i++ {
		for _, side := range sides {
			for _, n := range side(peeled[i]) {
				if core[n] != core[peeled[i]] {
					continue
				}
				if spare[n]--; spare[n] == 0 {
					peeled = append(peeled, int(n))
				}
			}
		}
	}
	if v := slices.IndexFunc(spare, func(edges int32) bool { return edges > 0 }); v >= 0 {
		return fmt.Errorf("the core number %d of vertex %q is too low", core[v], g.Name(v))
	}
	return nil
}
