// Package pagerank ranks vertices by power iteration, as LDBC Graphalytics and networkx define it.
//
// Between the first round and the last, a vertex holds its share: its rank over
// the weight of its edges out. That is all that its neighbours need.
package pagerank

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

var (
	dangling    = framework.Sum[float64]() // the rank of the vertices with no edge out
	moved       = framework.Sum[float64]()
	preferences = framework.Sum[float64]() // the inputs
)

// Traits makes each round an iteration, but for round 0, which only sets the shares and the totals.
func (p Program) Traits() framework.Traits {
	traits := framework.Traits{Synchronous: true, Aggregators: []framework.AnyAggregator{dangling, moved, preferences}, Version: "2"}
	if p.Iterations > 0 {
		traits.Rounds = p.Iterations + 1
	} else {
		traits.Residual = moved
		traits.Tolerance = p.Tolerance
	}
	return traits
}

// Init gives each vertex an equal rank.
func (Program) Init(v framework.Vertex) float64 { return 1 / float64(v.NumVertices()) }

// Update sums the shares that come in, and offers its own.
func (p Program) Update(v *framework.Scope[float64]) error {
	loop := p.loopWeight(v.SelfLoop())
	ways := p.outWeight(v) + loop
	isDangling := ways == 0
	if isDangling {
		ways = 1
	}
	preference, _ := v.Input()

	rank := v.Value()
	if v.Round() > 0 {
		share := v.Value()
		rank = p.Damping*(p.received(v)+share*loop) + p.landing(v, preference)
		if p.isLast(v) {
			v.Set(rank)
			return nil
		}
		if p.Iterations == 0 {
			moved.Add(v, math.Abs(rank-share*ways))
		}
	}

	v.Set(rank / ways)
	if isDangling {
		dangling.Add(v, rank)
	}
	if preference > 0 {
		preferences.Add(v, preference)
	}
	v.Signal()
	return nil
}

func (p Program) isLast(v *framework.Scope[float64]) bool {
	if p.Iterations > 0 {
		return v.Round() == p.Iterations
	}
	return v.Round() > 1 && moved.Total(v) < p.Tolerance
}

// landing is the rank that jumps to a vertex.
func (p Program) landing(v *framework.Scope[float64], preference float64) float64 {
	jumping := 1 - p.Damping + p.Damping*dangling.Total(v)
	if total := preferences.Total(v); total > 0 {
		return jumping * preference / total
	}
	return jumping / float64(v.NumVertices())
}

func (p Program) received(v *framework.Scope[float64]) (sum float64) {
	if p.Weighted {
		for n, share := range v.In() {
			sum += share * n.Edge().Weight()
		}
		return sum
	}
	for _, share := range v.In() {
		sum += share
	}
	return sum
}

func (p Program) outWeight(v *framework.Scope[float64]) (sum float64) {
	if !p.Weighted {
		return float64(v.OutDegree())
	}
	for n := range v.Out() {
		sum += n.Edge().Weight()
	}
	return sum
}

func (p Program) loopWeight(weight float64, hasLoop bool) float64 {
	switch {
	case !hasLoop:
		return 0
	case p.Weighted:
		return weight
	}
	return 1
}
