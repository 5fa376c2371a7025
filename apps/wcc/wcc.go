// Package wcc finds weakly connected components.
package wcc

import (
	"math"
	"math/bits"

	"github.com/sanguine-graph/sanguine/framework"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("wcc", "weakly connected components", New()) }

// Program floods each component with its least label.
type Program struct{}

// Label is equal for the vertices of one component. Hubs have the least, as theirs spread fastest.
type Label uint64

// Leader returns the ID of the vertex that stands for the component: one of its greatest degree,
// until the graph changes.
func (l Label) Leader() int { return int(bits.Reverse32(uint32(l))) }

// Inputs asks for the edges alone.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

// Traits lets a task run on through its part of the graph, without locks.
func (Program) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, RunsOn: true, Version: "2"}
}

// Init reverses the ID's bits, so that few labels survive along a path that is numbered in order.
func (Program) Init(v framework.Vertex) Label {
	return Label(^uint32(v.Degree()))<<32 | Label(bits.Reverse32(uint32(v.ID())))
}

// Update takes the least label in sight, and signals the neighbours that have a greater one.
func (Program) Update(v *framework.Scope[Label]) error {
	own := v.Value()
	least := own
	for _, theirs := range v.Neighbors() {
		least = min(least, theirs)
	}
	if least == own {
		return nil
	}
	v.Set(least)
	priority := leastFirst(least)
	for n, theirs := range v.Neighbors() {
		if theirs > least {
			n.SignalAt(priority)
		}
	}
	return nil
}

// leastFirst makes a priority of a label, so that the one that will win floods before the others do.
// It keeps the top of the label's degree and of its ID; a tie costs only time.
func leastFirst(label Label) int {
	const degreeBits, idBits = 11, 20
	degree := min(^uint32(label>>32), 1<<degreeBits-1)
	id := ^uint32(label) >> (32 - idBits)
	return int(degree<<idBits|id) - math.MaxInt32 // below a round's first vertices, which need no signal
}

// Stop never ends the job early.
//
// Deprecated: the job ends when no label spreads.
func (Program) Stop(framework.Round) bool { return false }

// Format writes the leader's name.
func (Program) Format(r *framework.Result[Label], label Label) string {
	return r.Graph.Name(label.Leader())
}

// FormatNames is Format for a job whose graph has changed.
func (Program) FormatNames(label Label, name func(id int) string) string { return name(label.Leader()) }
