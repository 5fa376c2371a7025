// Package wcc finds weakly connected components, in a number of rounds that does not grow with their length.
package wcc

import (
	"math/bits"

	"github.com/sanguine-graph/sanguine/framework"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("wcc", "weakly connected components", New()) }

// Program spreads the least label along edges, which settles a small world. Labels that
// still meet after a few rounds are joined all at once, through an aggregator.
type Program struct{}

// Label is equal for the vertices of one component. Hubs have the least, as theirs spread fastest.
type Label uint64

// Leader returns the ID of the vertex that stands for the component: one of its greatest degree.
func (l Label) Leader() int { return int(bits.Reverse32(uint32(l))) }

const (
	joinRound = 8
	last      = -1 // a priority that waits until no label spreads
)

var (
	spreading = framework.Sum[int32]()
	joined    = framework.NewAggregator(nil, forest.merge)
)

// Traits makes the rounds synchronous, so that they take no locks.
func (Program) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Aggregators: []framework.AnyAggregator{spreading, joined}}
}

// Init reverses the ID's bits, so that few labels survive along a path that is numbered in order.
func (Program) Init(v framework.Vertex) Label {
	return Label(^uint32(v.Degree()))<<32 | Label(bits.Reverse32(uint32(v.ID())))
}

// Update spreads a label, reports the labels that meet, or takes the one that they were joined under.
func (Program) Update(v *framework.Scope[Label]) error {
	own := v.Value()
	switch {
	case v.Round() < joinRound:
		spread(v, own)
	case v.Round() == joinRound:
		for _, label := range v.Neighbors() {
			if label < own {
				joined.Add(v, forest{own: label})
			}
		}
	default:
		if root, found := joined.Total(v)[own]; found {
			v.Set(root)
		}
		return nil
	}
	v.SignalAt(last)
	return nil
}

// spread leaves the greater end of every edge between two labels signalled.
func spread(v *framework.Scope[Label], own Label) {
	least := own
	for _, label := range v.Neighbors() {
		least = min(least, label)
	}
	if least == own {
		return
	}
	v.Set(least)
	spreading.Add(v, 1)
	for n, label := range v.Neighbors() {
		if label > least {
			n.Signal()
		}
	}
}

// Stop spares the last round if the labels settled by themselves.
func (Program) Stop(ended framework.Round) bool {
	return ended.Number < joinRound && spreading.Total(ended) == 0
}

// Format writes the leader's name.
func (Program) Format(r *framework.Result[Label], label Label) string {
	return r.Graph.Name(label.Leader())
}
