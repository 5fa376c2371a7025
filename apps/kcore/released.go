package kcore

import "github.com/sanguine-graph/sanguine/framework"

// Supersedes keeps the first version, for the jobs that it started.
func (Program) Supersedes() []framework.Program[int32] {
	return []framework.Program[int32]{released{}}
}

// released moves one hop a round.
type released struct{ Program }

func (released) Traits() framework.Traits { return framework.Traits{Synchronous: true} }
