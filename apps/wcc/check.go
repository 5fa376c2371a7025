package wcc

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// firstEdges is how many of each vertex's edges the check tries first. They join up most graphs.
const firstEdges = 2

// Check tests that neighbours have one label, and that each vertex has a path to its leader.
func (Program) Check(r *framework.Result[Label]) error {
	g := r.Graph
	err := r.EachVertex(func(v int) error {
		for _, n := range g.Neighbors(v) {
			if r.Values[n] != r.Values[v] {
				return fmt.Errorf("neighbours %q and %q are in different components", g.Name(v), g.Name(int(n)))
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	sets := newDisjointSets(len(r.Values))
	for v := range r.Values {
		neighbors := g.Neighbors(v)
		sets.join(v, neighbors[:min(firstEdges, len(neighbors))])
	}
	// An edge that could still help has an end that is apart from its leader.
	for v, label := range r.Values {
		if !sets.together(v, label.Leader()) {
			sets.join(v, g.Neighbors(v))
		}
	}
	for v, label := range r.Values {
		if !sets.together(v, label.Leader()) {
			return fmt.Errorf("vertex %q has no path to its component's leader", g.Name(v))
		}
	}
	return nil
}

// disjointSets gives each vertex a parent in its set. A root is its own.
type disjointSets []uint32

func newDisjointSets(vertices int) disjointSets {
	parents := make(disjointSets, vertices)
	for v := range parents {
		parents[v] = uint32(v)
	}
	return parents
}

func (parents disjointSets) root(v uint32) uint32 {
	for parents[v] != v {
		parents[v] = parents[parents[v]]
		v = parents[v]
	}
	return v
}

func (parents disjointSets) join(v int, others []uint32) {
	for _, other := range others {
		a := parents.root(uint32(v))
		b := parents.root(other)
		parents[max(a, b)] = min(a, b)
	}
}

func (parents disjointSets) together(a, b int) bool {
	return b < len(parents) && parents.root(uint32(a)) == parents.root(uint32(b))
}

// Describe counts the components.
func (Program) Describe(r *framework.Result[Label]) string {
	sizes := make([]uint32, len(r.Values))
	components := 0
	for v, label := range r.Values {
		sizes[label.Leader()]++
		if label.Leader() == v {
			components++
		}
	}
	if components == 1 {
		return "1 component"
	}
	return fmt.Sprintf("%d components, the largest of %d", components, slices.Max(sizes))
}
