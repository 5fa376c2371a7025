package maxflow

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// pushRelabel floods the source's arcs, and lets the excess run downhill: to the sink
// if it can, and else back to the source. A push changes two vertices and an edge in one transaction.
//
// Phases take turns. One sets every height to a distance in the residual graph, which is
// known as global relabelling. The next discharges vertices, first come first served,
// until the heights have grown stale.
type pushRelabel struct {
	Source int     `param:"source" help:"the source's ID"`
	Sink   int     `param:"sink" help:"the sink's ID"`
	Supply float64 `param:"supply" help:"the most that the source sends down an arc"`
}

type node struct {
	Excess float64
	Height int
}

// unreached is the height of a vertex with no residual path to the sink or the source.
const unreached = math.MaxInt32

// A phase may relabel so often for each vertex, and some more, since even a small graph's phase costs round trips.
const relabelsPerVertex, spareRelabels = 0.5, 500

// relabels counts them, by phase.
var relabels = framework.NewSharedTotals()

func measuring(phase int) bool { return phase%2 == 0 }

func (pushRelabel) Traits() framework.Traits {
	return framework.Traits{RunsOn: true, EdgeData: flow, SharedTotals: []*framework.SharedTotals{relabels}}
}

func (p pushRelabel) terminal(v framework.Vertex) bool { return v.ID() == p.Source || v.ID() == p.Sink }

func (p pushRelabel) Starts(v framework.Vertex) bool { return p.terminal(v) }

func (p pushRelabel) Init(v framework.Vertex) node {
	switch v.ID() {
	case p.Sink:
		return node{Height: 0}
	case p.Source:
		return node{Height: v.NumVertices()}
	}
	return node{Height: unreached}
}

func (p pushRelabel) Update(v *framework.Scope[node]) error {
	if v.Phase() == 0 && v.ID() == p.Source {
		p.flood(v)
	}
	if measuring(v.Phase()) {
		p.measure(v)
	} else {
		p.discharge(v)
	}
	return nil
}

func (p pushRelabel) flood(source *framework.Scope[node]) {
	for a := range p.arcs(source) {
		a.push(p.Supply)
	}
}

// measure is a step of a breadth-first search, against the residual arcs.
func (p pushRelabel) measure(v *framework.Scope[node]) {
	above := v.Value().Height + 1
	for a := range p.arcs(v) {
		if a.far.Height > above && a.roomBack() > 0 && !p.terminal(a.to.Vertex) {
			a.to.Set(node{Excess: a.far.Excess, Height: above})
			a.to.SignalAt(-above) // the lowest first
		}
	}
}

// discharge pushes the excess to lower neighbours, and rises while there is some left.
func (p pushRelabel) discharge(v *framework.Scope[node]) {
	own := v.Value()
	for own.Excess > 0 && own.Height < unreached {
		lowest := unreached // of the neighbours that have room
		for a := range p.arcs(v) {
			if a.far.Height >= lowest || a.room() <= 0 {
				continue
			}
			if a.far.Height >= own.Height {
				lowest = a.far.Height
				continue
			}
			own.Excess -= a.push(own.Excess)
			if !p.terminal(a.to.Vertex) {
				a.to.Signal()
			}
			if own.Excess == 0 {
				break
			}
		}
		if own.Excess == 0 || stale(v) {
			break
		}
		own.Height = min(lowest+1, unreached)
		relabels.Add(v, v.Phase(), 1)
	}
	v.Set(own)
}

// stale reports whether the phase has used up its relabels. Until then the count
// rounds to zero, so updates that add to it do not conflict.
func stale(v *framework.Scope[node]) bool {
	allowed := relabelsPerVertex*float64(v.NumVertices()) + spareRelabels
	return relabels.Coarse(v, v.Phase(), 2*allowed) > 0
}

// NextPhase ends the job when a search has found no excess to move. The heights then show the cut.
func (p pushRelabel) NextPhase(job *framework.Quiet[node]) error {
	for v, own := range job.Vertices() {
		switch {
		case measuring(job.Phase()):
			// Rounding may leave a speck of excess that has no way back.
			if own.Excess > 0 && own.Height < unreached && !p.terminal(v.Vertex) {
				v.Signal()
			}
		case p.terminal(v.Vertex):
			v.Signal()
		default:
			v.Set(node{Excess: own.Excess, Height: unreached})
		}
	}
	return nil
}
