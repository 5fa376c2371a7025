package kcore

import (
	"fmt"
	"iter"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Check tests that no number is too high, since each vertex has that many neighbours in its core,
// and that none is too low, since each shell can be peeled away a vertex at a time.
func (Program) Check(r *framework.Result[int32]) error {
	g := r.Graph
	core := r.Values
	spare := make([]int32, len(core)) // a vertex's edges within its core, beyond its number
	err := r.EachVertex(func(v int) error {
		within := int32(0)
		for n := range farEnds(g, v) {
			if core[n] >= core[v] {
				within++
			}
		}
		if within < core[v] {
			return fmt.Errorf("the core number %d of vertex %q is too high", core[v], g.Name(v))
		}
		spare[v] = within - core[v]
		return nil
	})
	if err != nil {
		return err
	}
	peel(g, core, spare)
	stuck := slices.IndexFunc(spare, func(edges int32) bool { return edges > 0 })
	if stuck >= 0 {
		return fmt.Errorf("the core number %d of vertex %q is too low", core[stuck], g.Name(stuck))
	}
	return nil
}

// peel takes away each vertex with no spare edge, which costs each neighbour in its shell one.
func peel(g *graphs.Graph, core, spare []int32) {
	peeled := make([]uint32, 0, len(core))
	for v, edges := range spare {
		if edges == 0 {
			peeled = append(peeled, uint32(v))
		}
	}
	for i := 0; i < len(peeled); i++ {
		v := int(peeled[i])
		for n := range farEnds(g, v) {
			if core[n] != core[v] {
				continue
			}
			spare[n]--
			if spare[n] == 0 {
				peeled = append(peeled, n)
			}
		}
	}
}

// farEnds yields a neighbour once for each edge to or from it.
func farEnds(g *graphs.Graph, v int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for _, n := range g.Out(v) {
			if !yield(n) {
				return
			}
		}
		if !g.Directed() {
			return
		}
		for _, n := range g.In(v) {
			if !yield(n) {
				return
			}
		}
	}
}

// Describe gives the innermost core.
func (Program) Describe(r *framework.Result[int32]) string {
	return fmt.Sprintf("the innermost is the %d-core", slices.Max(r.Values))
}
