package pagerank

import (
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

const rounding = 1e-9

// Check tests that the ranks sum to 1, and that one more iteration would move no more than theory allows.
func (p Program) Check(r *framework.Result[float64]) error {
	return p.check(r, landingChances(r))
}

// landingChances returns nil if jumps land on every vertex alike.
func landingChances(r *framework.Result[float64]) []float64 {
	var chances []float64
	for v, preference := range r.Input() {
		if !math.IsNaN(preference) {
			if chances == nil {
				chances = make([]float64, len(r.Values))
			}
			chances[v] = preference
		}
	}
	total := sum(chances)
	for v := range chances {
		chances[v] /= total
	}
	return chances
}

func (p Program) check(r *framework.Result[float64], landingChances []float64) error {
	total := sum(r.Values)
	sumsToOne := math.Abs(total-1) <= rounding
	if !sumsToOne {
		return fmt.Errorf("the ranks sum to %g, not 1", total)
	}
	g := r.Graph
	shares, stranded := p.sharesOf(g, r.Values)
	jumping := 1 - p.Damping + p.Damping*stranded
	moves := make([]float64, len(r.Values))
	err := r.EachVertex(func(v int) error {
		chance := 1 / float64(len(r.Values))
		if landingChances != nil {
			chance = landingChances[v]
		}
		next := p.Damping*p.receivedFrom(g, shares, v) + jumping*chance
		moves[v] = math.Abs(next - r.Values[v])
		return nil
	})
	allowed := p.Tolerance
	if p.Iterations > 0 {
		allowed = 2 * math.Pow(p.Damping, float64(p.Iterations))
	}
	if residual := sum(moves); residual > allowed+rounding {
		return fmt.Errorf("one more iteration would move %g of the rank, and should move at most %g", residual, allowed)
	}
	return err
}

// sharesOf also totals the rank of the vertices with no edge out.
func (p Program) sharesOf(g *graphs.Graph, ranks []float64) (shares []float64, stranded float64) {
	shares = make([]float64, len(ranks))
	for v, rank := range ranks {
		ways := float64(len(g.Out(v)))
		if p.Weighted && g.Weighted() {
			ways = sum(g.OutWeights(v))
		}
		ways += p.loopWeight(g.SelfLoop(v))
		if ways == 0 {
			stranded += rank
		} else {
			shares[v] = rank / ways
		}
	}
	return shares, stranded
}

func (p Program) receivedFrom(g *graphs.Graph, shares []float64, v int) float64 {
	received := shares[v] * p.loopWeight(g.SelfLoop(v))
	weighted := p.Weighted && g.Weighted()
	for i, from := range g.In(v) {
		if weighted {
			received += shares[from] * g.InWeights(v)[i]
		} else {
			received += shares[from]
		}
	}
	return received
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// Describe names the vertex of highest rank.
func (Program) Describe(r *framework.Result[float64]) string {
	highest := slices.Max(r.Values)
	name := r.Graph.Name(slices.Index(r.Values, highest))
	return fmt.Sprintf("%q ranks highest, at %.4g, after iteration %d", name, highest, r.Rounds-1)
}
