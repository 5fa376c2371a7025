// Package color colours a graph so that no edge joins two vertices of one colour.
//
// This file is plain greedy colouring. distance.go keeps vertices two edges apart
// different too, passes.go looks for fewer colours, and repair.go follows a changing graph.
package color

import (
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

const uncolored = -1

// Init leaves the vertex without a colour, unless its input fixes one.
func (Program) Init(v framework.Vertex) int32 {
	if color, fixed := v.Input(); fixed {
		return int32(color)
	}
	return uncolored
}

// Rank puts hubs first, which saves colours.
func (Program) Rank(v framework.Vertex) int { return v.Degree() }

// Update takes the least free colour. Updates are serializable, so no neighbour takes it meanwhile.
func (p Program) Update(v *framework.Scope[int32]) error {
	if p.twoHops() {
		p.updateTwoHops(v)
	} else if v.Value() == uncolored || mustYield(v) {
		v.Set(leastFree(v))
	}
	return nil
}

func leastFree(v *framework.Scope[int32]) int32 {
	used := make([]bool, v.Degree()+1) // the neighbours cannot use all of these
	for _, color := range v.Neighbors() {
		if color != uncolored && int(color) < len(used) {
			used[color] = true
		}
	}
	return int32(slices.Index(used, false))
}

// mustYield settles a clash, which only a run without locks can make.
// A fixed colour stays, and failing that the one of the lower ID.
func mustYield(v *framework.Scope[int32]) bool {
	if isFixed(v.Vertex) {
		return false
	}
	own := v.Value()
	for n, color := range v.Neighbors() {
		if color == own && (isFixed(n.Vertex) || n.ID() < v.ID()) {
			return true
		}
	}
	return false
}

func isFixed(v framework.Vertex) bool {
	_, given := v.Input()
	return given
}
