package bfs

import (
	"errors"

	"github.com/sanguine-graph/sanguine/framework"
)

// Changed forgets the depths that rested on a removed edge. Updates then find those
// again, and pass on what an added edge has made shorter.
func (p Program) Changed(v *framework.Scope[int64], change framework.Change[int64]) error {
	if change.Leaving && p.Starts(v.Vertex) {
		return errors.New("it is the source, and cannot be removed")
	}
	for _, e := range change.Added {
		if e.In && e.Value() < v.Value()-1 {
			v.Signal()
		}
	}
	for _, e := range change.Removed {
		if e.In {
			forgetFrom(v.At(v.ID()))
			break
		}
	}
	return nil
}

// forgetFrom makes a vertex unreachable if no predecessor is shallower, and so on through those that it led to.
func forgetFrom(first framework.Ref[int64]) {
	doubted := []framework.Ref[int64]{first}
	waiting := map[int]bool{} // so that a hub is not looked over once for each of its predecessors
	for ; len(doubted) > 0; doubted = doubted[1:] {
		v := doubted[0]
		delete(waiting, v.ID())
		depth := v.Value()
		if depth == 0 || depth == Unreachable || hasWayIn(v, depth) {
			continue
		}
		v.Set(Unreachable)
		v.Signal()
		for n, theirs := range v.Out() {
			if theirs > depth && !waiting[n.ID()] {
				waiting[n.ID()] = true
				doubted = append(doubted, n.Ref())
			}
		}
	}
}

func hasWayIn(v framework.Ref[int64], depth int64) bool {
	for _, theirs := range v.In() {
		if theirs < depth {
			return true
		}
	}
	return false
}
