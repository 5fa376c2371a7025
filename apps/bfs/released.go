package bfs

import "github.com/sanguine-graph/sanguine/framework"

// Supersedes keeps the first version, for the jobs that it started.
func (p Program) Supersedes() []framework.Program[int64] {
	return []framework.Program[int64]{released{p}}
}

// released visits one level a round.
type released struct{ Program }

func (released) Traits() framework.Traits    { return framework.Traits{Synchronous: true} }
func (released) Init(framework.Vertex) int64 { return Unreachable }

func (p released) Update(v *framework.Scope[int64]) error {
	if v.Phase() > 0 { // after a change, a round is no level
		return p.Program.Update(v)
	}
	if v.Value() != Unreachable {
		return nil
	}
	v.Set(int64(v.Round()))
	for n, depth := range v.Out() {
		if depth == Unreachable {
			n.Signal()
		}
	}
	return nil
}
