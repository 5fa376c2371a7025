package maxflow

import (
	"iter"

	"github.com/sanguine-graph/sanguine/framework"
)

// flow runs along an arc, or from an undirected edge's lower ID to its higher.
var flow = framework.NewEdgeData[float64]()

// An arc of the residual graph is an edge as a way out of a vertex, whichever way it points.
type arc struct {
	to  framework.Neighbor[node]
	far node
	// sign is 1 if the edge's flow counts away from the vertex, and -1 if towards it.
	sign float64
	// ahead and back are the capacities away from the vertex and towards it.
	ahead, back float64
}

// arcs yields those that would cancel a flow first, so that two opposite arcs never both carry one.
// The source takes back only what it has sent.
func (p pushRelabel) arcs(v *framework.Scope[node]) iter.Seq[*arc] {
	return func(yield func(*arc) bool) {
		directed := v.Directed()
		var a arc
		if directed {
			for n, far := range v.In() {
				a = arc{to: n, far: far, sign: -1, back: n.Edge().Weight()}
				if v.ID() != p.Source && !yield(&a) {
					return
				}
			}
		}
		for n, far := range v.Out() {
			a = arc{to: n, far: far, sign: 1}
			if n.ID() != p.Source {
				a.ahead = n.Edge().Weight()
			}
			if !directed && v.ID() != p.Source {
				a.back = n.Edge().Weight()
			}
			if !directed && n.ID() < v.ID() {
				a.sign = -1
			}
			if !yield(&a) {
				return
			}
		}
	}
}

func (a *arc) sent() float64     { return a.sign * flow.Get(a.to.Edge()) }
func (a *arc) room() float64     { return a.ahead - a.sent() }
func (a *arc) roomBack() float64 { return a.back + a.sent() }

// push sends as much of an amount as there is room for, and returns that.
func (a *arc) push(amount float64) float64 {
	sent := a.sent()
	if room := a.ahead - sent; amount >= room {
		amount = room
		sent = a.ahead // exactly, so that rounding leaves no room
	} else {
		sent = min(sent+amount, a.ahead)
	}
	flow.Set(a.to.Edge(), a.sign*sent)
	a.to.Set(node{Excess: a.far.Excess + amount, Height: a.far.Height})
	return amount
}
