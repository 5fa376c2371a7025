// Package scc finds the strongly connected components of a directed graph.
//
// It divides and conquers, as in "On Identifying Strongly Connected Components in Parallel"
// by Fleischer, Hendrickson and Pınar, but with every vertex a pivot of some rank. In a phase,
// each vertex learns its best ancestor and its best descendant within its group. If those
// are one pivot, the vertex is in that pivot's component. The others are grouped by the pair,
// which never splits a component. Ranks are random, so a chain of components is cut as
// quicksort cuts a list, in whatever order it is numbered.
package scc

import (
	"errors"
	"math/bits"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("scc", "strongly connected components", New()) }

// Program labels each vertex with its component.
type Program struct{}

// Label is equal for the vertices of one component.
type Label struct {
	group                [2]uint32 // the IDs of the last phase's ancestor and descendant
	ancestor, descendant pivot
}

// Leader returns the ID of the vertex that stands for the component, which is one of its own.
func (l Label) Leader() int { return int(l.ancestor.id()) }

// A pivot is a rank and an ID. The greater is the better.
type pivot uint64

func newPivot(rank int32, id int) pivot { return pivot(rank)<<32 | pivot(id) }

func (p pivot) rank() int  { return int(p >> 32) }
func (p pivot) id() uint32 { return uint32(p) }

// Traits lets a pivot spread through a whole part of the graph in one round.
func (Program) Traits() framework.Traits { return framework.Traits{Synchronous: true, RunsOn: true} }

// Inputs says that weights play no part.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

// Validate refuses an undirected graph, which most likely was meant to be read as directed.
func (Program) Validate(g *graphs.Graph) error {
	if !g.Directed() {
		return errors.New("scc needs a directed graph: add --directed, or use wcc if the edges have no direction")
	}
	return nil
}

// randomBits of a first rank are drawn. The others hold a bit length.
const randomBits = 25

// Init ranks hubs first, so that a giant component goes in the first phase.
func (Program) Init(v framework.Vertex) Label {
	size := int32(bits.Len(uint(v.InDegree() * v.OutDegree())))
	own := newPivot(size<<randomBits|v.Rand().Int32N(1<<randomBits), v.ID())
	return Label{ancestor: own, descendant: own}
}

// Update takes the best ancestor and descendant that the group offers, and passes them on.
func (Program) Update(v *framework.Scope[Label]) error {
	own := v.Value()
	var ancestor, descendant pivot
	var entered, left bool
	for _, theirs := range v.In() {
		if theirs.group == own.group {
			ancestor = max(ancestor, theirs.ancestor)
			entered = true
		}
	}
	for _, theirs := range v.Out() {
		if theirs.group == own.group {
			descendant = max(descendant, theirs.descendant)
			left = true
		}
	}
	if !entered || !left {
		return nil // it is on no cycle, and stays its own pivot
	}
	if ancestor > own.ancestor {
		own.ancestor = ancestor
		v.Set(own)
		for n, theirs := range v.Out() {
			if theirs.group == own.group && theirs.ancestor < ancestor {
				n.SignalAt(priority(v, ancestor))
			}
		}
	}
	if descendant > own.descendant {
		own.descendant = descendant
		v.Set(own)
		for n, theirs := range v.In() {
			if theirs.group == own.group && theirs.descendant < descendant {
				n.SignalAt(priority(v, descendant))
			}
		}
	}
	return nil
}

// fewNeighbors is the degree up to which signals have a priority.
const fewNeighbors = 4

// priority sends the best pivot down a long path first, so that no other need follow.
// Among many neighbours paths are short, and keeping signals in order would cost more than it saves.
func priority(v *framework.Scope[Label], p pivot) int {
	if v.Degree() > fewNeighbors {
		return 0
	}
	return p.rank()
}

// NextPhase regroups and reranks the vertices that have no component yet.
func (Program) NextPhase(job *framework.Quiet[Label]) error {
	random := job.Rand()
	for v, label := range job.Vertices() {
		if label.ancestor == label.descendant {
			continue
		}
		own := newPivot(random.Int32(), v.ID())
		v.Set(Label{group: [2]uint32{label.ancestor.id(), label.descendant.id()}, ancestor: own, descendant: own})
		v.Signal()
	}
	return nil
}

// Format writes the leader's name.
func (Program) Format(r *framework.Result[Label], label Label) string {
	return r.Graph.Name(label.Leader())
}
