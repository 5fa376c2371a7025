package cdlp

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check repeats the iterations in a plain loop, since labels that have not settled obey no local rule.
func (p Program) Check(r *framework.Result[int64]) error {
	labels := make([]int64, len(r.Values))
	for v := range labels {
		labels[v] = firstLabel(r.Graph.Name(v), v)
	}
	for range p.Iterations {
		labels = iterate(r, labels)
	}
	for v, label := range labels {
		if r.Values[v] != label {
			return fmt.Errorf("vertex %q should have the label %q", r.Graph.Name(v), p.Format(r, label))
		}
	}
	return nil
}

// iterate returns the labels that follow the given ones.
func iterate(r *framework.Result[int64], labels []int64) []int64 {
	next := make([]int64, len(labels))
	_ = r.EachVertex(func(v int) error { // no visit fails
		heard := make([]int64, 0, usualDegree)
		for _, n := range r.Graph.Out(v) {
			heard = append(heard, labels[n])
		}
		if r.Graph.Directed() {
			for _, n := range r.Graph.In(v) {
				heard = append(heard, labels[n])
			}
		}
		next[v] = commonest(heard, labels[v])
		return nil
	})
	return next
}

// Notes warns of labels that another iteration would change.
func (p Program) Notes(r *framework.Result[int64]) []string {
	moving := 0
	for v, next := range iterate(r, r.Values) {
		if next != r.Values[v] {
			moving++
		}
	}
	if moving == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the labels had not settled at iterations=%d: %d of %d would still change, and some may swap for ever; "+
		"the communities app always settles", p.Iterations, moving, len(r.Values))}
}

// Describe counts the communities.
func (Program) Describe(r *framework.Result[int64]) string {
	labels := slices.Clone(r.Values)
	slices.Sort(labels)
	count := len(slices.Compact(labels))
	if count == 1 {
		return "1 community"
	}
	return fmt.Sprintf("%d communities", count)
}
