package pagerank

import (
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

const rounding = 1e-9

// Check tests that the ranks sum to 1, and that one more iteration would move no more than theory allows.
func (p Program) Check(r *framework.Result[float64]) error {
	total, stranded, shares := 0.0, 0.0, make([]float64, len(r.Values))
	for v, rank := range r.Values {
		if total += rank; len(r.Graph.Out(v)) == 0 {
			stranded += rank
		} else {
			shares[v] = rank / float64(len(r.Graph.Out(v)))
		}
	}
	if sumsToOne := math.Abs(total-1) <= rounding; !sumsToOne {
		return fmt.Errorf("the ranks sum to %g, not 1", total)
	}
	residual, allowed := 0.0, p.Tolerance
	for v, rank := range r.Values {
		received := 0.0
		for _, from := range r.Graph.In(v) {
			received += shares[from]
		}
		residual += math.Abs(p.rank(received, stranded, len(r.Values)) - rank)
	}
	if p.Iterations > 0 {
		allowed = 2 * math.Pow(p.Damping, float64(p.Iterations))
	}
	if residual > allowed+rounding {
		return fmt.Errorf("one more iteration would move %g of the rank, and should move at most %g", residual, allowed)
	}
	return nil
}

// Describe names the vertex of highest rank.
func (Program) Describe(r *framework.Result[float64]) string {
	highest := slices.Max(r.Values)
	return fmt.Sprintf("%q ranks highest, at %.4g, after iteration %d", r.Graph.Name(slices.Index(r.Values, highest)), highest, r.Rounds-1)
}
