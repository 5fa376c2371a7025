package sssp

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// Supersedes keeps the first version, for the jobs that it started.
func (p Program) Supersedes() []framework.Program[float64] {
	return []framework.Program[float64]{released{p}}
}

// released is Bellman and Ford's, one hop a round.
type released struct{ Program }

func (released) Traits() framework.Traits      { return framework.Traits{Synchronous: true} }
func (released) Init(framework.Vertex) float64 { return math.Inf(1) }

func (released) Update(v *framework.Scope[float64]) error {
	best := bestWayIn(v)
	if v.Round() == 0 && v.Phase() == 0 { // a later phase follows a change
		best = 0
	}
	if best >= v.Value() {
		return nil
	}
	v.Set(best)
	for n, distance := range v.Out() {
		if best+n.Edge().Weight() < distance {
			n.Signal()
		}
	}
	return nil
}
