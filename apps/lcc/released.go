package lcc

import "github.com/sanguine-graph/sanguine/framework"

// Supersedes keeps the first version, for the jobs that it started.
func (Program) Supersedes() []framework.Program[float64] {
	return []framework.Program[float64]{released{}}
}

// released counts around each vertex, in its only round.
type released struct{ Program }

func (released) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, SinglePhase: true}
}

func (released) Update(v *framework.Scope[float64]) error {
	countAround(v)
	return nil
}
