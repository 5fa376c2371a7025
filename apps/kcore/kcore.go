// Package kcore finds each vertex's core number: the greatest k for which it lies in a subgraph whose degrees are all at least k.
package kcore

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("kcore", "core numbers", Program{}) }

// Program lowers each vertex's bound until that many neighbours have as high a one.
// In a directed graph, a degree counts the edges in and the edges out.
type Program struct{}

// Traits makes the rounds synchronous, so that they take no locks.
func (Program) Traits() framework.Traits { return framework.Traits{Synchronous: true} }

// Init bounds the core number by the degree.
func (Program) Init(v framework.Vertex) int32 {
	if v.Directed() {
		return int32(v.OutDegree() + v.InDegree())
	}
	return int32(v.Degree())
}

// Update lowers the bound, and signals the neighbours that may have counted on it.
func (Program) Update(v *framework.Scope[int32]) error {
	before := v.Value()
	counts := append(make([]int32, 0, 64), make([]int32, before+1)...)
	for _, bound := range v.Out() {
		counts[min(bound, before)]++
	}
	if v.Directed() {
		for _, bound := range v.In() {
			counts[min(bound, before)]++
		}
	}
	after := before
	for support := counts[after]; support < after; support += counts[after] {
		after--
	}
	if after == before {
		return nil
	}
	v.Set(after)
	for n, bound := range v.Neighbors() {
		if bound > after {
			n.Signal()
		}
	}
	return nil
}

// Describe gives the innermost core.
func (Program) Describe(r *framework.Result[int32]) string {
	return fmt.Sprintf("the innermost is the %d-core", slices.Max(r.Values))
}
