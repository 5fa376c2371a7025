package cdlp

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check repeats the iterations in a plain loop, since labels that have not settled obey no local rule.
func (p Program) Check(r *framework.Result[int64]) error {
	g, labels, next := r.Graph, make([]int64, len(r.Values)), make([]int64, len(r.Values))
	for v := range labels {
		labels[v] = p.Init(r.Vertex(v))
	}
	var heard []int64
	for range p.Iterations {
		for v := range labels {
			heard = heard[:0]
			for _, n := range g.Out(v) {
				heard = append(heard, labels[n])
			}
			if g.Directed() {
				for _, n := range g.In(v) {
					heard = append(heard, labels[n])
				}
			}
			next[v] = commonest(heard, labels[v])
		}
		labels, next = next, labels
	}
	for v, label := range labels {
		if r.Values[v] != label {
			return fmt.Errorf("vertex %q should have the label %q", g.Name(v), p.Format(r, label))
		}
	}
	return nil
}

// Describe counts the communities.
func (Program) Describe(r *framework.Result[int64]) string {
	if count := len(slices.Compact(slices.Sorted(slices.Values(r.Values)))); count > 1 {
		return fmt.Sprintf("%d communities", count)
	}
	return "1 community"
}
