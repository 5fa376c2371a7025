// Package kcore finds each vertex's core number: the greatest k for which it lies in a subgraph whose degrees are all at least k.
package kcore

import "github.com/sanguine-graph/sanguine/framework"

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("kcore", "core numbers", New()) }

// Program lowers each vertex's bound until that many neighbours have as high a one.
// In a directed graph, a degree counts the edges in and the edges out.
type Program struct{}

// Inputs asks for the edges alone.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

// Traits lets a task run on through its part of the graph, without locks.
func (Program) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, RunsOn: true, Version: "2"}
}

// Init bounds the core number by the degree.
func (Program) Init(v framework.Vertex) int32 {
	if v.Directed() {
		return int32(v.OutDegree() + v.InDegree())
	}
	return int32(v.Degree())
}

// Update lowers the bound, and signals the neighbours that may have counted on it.
func (Program) Update(v *framework.Scope[int32]) error {
	bound := supportedBound(v)
	if bound == v.Value() {
		return nil
	}
	v.Set(bound)
	for n, theirs := range v.Neighbors() {
		if theirs > bound {
			n.Signal()
		}
	}
	return nil
}

// supportedBound is the neighbours' h-index: the greatest k, up to the vertex's own bound, that k of them reach.
func supportedBound(v *framework.Scope[int32]) int32 {
	own := v.Value()
	counts := make([]int32, own+1)
	for _, theirs := range v.Out() {
		counts[min(theirs, own)]++
	}
	if v.Directed() {
		for _, theirs := range v.In() {
			counts[min(theirs, own)]++
		}
	}
	k := own
	reaching := counts[k]
	for reaching < k {
		k--
		reaching += counts[k]
	}
	return k
}
