package sssp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Changed forgets the distances that rested on an edge that is gone or heavier. Updates
// then find those again, and pass on what a new or lighter edge has made shorter.
func (p Program) Changed(v *framework.Scope[float64], change framework.Change[float64]) error {
	if change.Leaving && p.Starts(v.Vertex) {
		return errors.New("it is the source, and cannot be removed")
	}
	for _, e := range slices.Concat(change.Added, change.Reweighted) {
		if e.Out && e.Weight < 0 {
			return fmt.Errorf("the edge to %q would weigh %g, and sssp takes no negative weight", e.Name(), e.Weight)
		}
		if e.In && e.Value()+e.Weight < v.Value() {
			v.Signal()
		}
	}
	for _, e := range slices.Concat(change.Removed, change.Reweighted) {
		if e.In {
			p.forgetFrom(v.At(v.ID()))
			break
		}
	}
	return nil
}

// forgetFrom puts a vertex at infinity if no edge explains its distance, and so on through those that it led to.
func (p Program) forgetFrom(first framework.Ref[float64]) {
	doubted := []framework.Ref[float64]{first}
	waiting := map[int]bool{} // so that a hub is not looked over once for each of its predecessors
	for ; len(doubted) > 0; doubted = doubted[1:] {
		v := doubted[0]
		delete(waiting, v.ID())
		distance := v.Value()
		if math.IsInf(distance, 1) || hasWayIn(v, distance) || p.Starts(v.Vertex) {
			continue
		}
		v.Set(math.Inf(1))
		v.Signal()
		for n, theirs := range v.Out() {
			if distance+n.Edge().Weight() <= theirs && !waiting[n.ID()] {
				waiting[n.ID()] = true
				doubted = append(doubted, n.Ref())
			}
		}
	}
}

// hasWayIn counts only nearer vertices, since those of a weightless cycle would vouch for each other.
func hasWayIn(v framework.Ref[float64], distance float64) bool {
	for n, theirs := range v.In() {
		if theirs < distance && theirs+n.Edge().Weight() <= distance {
			return true
		}
	}
	return false
}
