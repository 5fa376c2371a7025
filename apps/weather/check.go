package weather

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

const rounding = 1e-9

// spread sums up some temperatures.
type spread struct{ low, high, sum float64 }

func spreadOf(vertices int, temperature func(v int) float64) spread {
	s := spread{low: math.Inf(1), high: math.Inf(-1)}
	for v := range vertices {
		t := temperature(v)
		s.low = min(s.low, t)
		s.high = max(s.high, t)
		s.sum += t
	}
	return s
}

func finalSpread(r *framework.Result[Cell]) spread {
	return spreadOf(len(r.Values), func(v int) float64 { return r.Values[v].Temperature })
}

// Check tests that no value left the range of the start values, and that heat
// is conserved where both ends of an edge treat it alike. With Hold it tests the filling instead.
func (p Program) Check(r *framework.Result[Cell]) error {
	if p.Hold {
		return p.checkFilled(r)
	}
	start := spreadOf(len(r.Values), func(v int) float64 { return p.Init(r.Vertex(v)).Temperature })
	slack := rounding * max(-start.low, start.high)
	for v, cell := range r.Values {
		inRange := cell.Temperature >= start.low-slack && cell.Temperature <= start.high+slack
		if !inRange {
			return fmt.Errorf("vertex %q is at %g, outside the start values' range of %g to %g", r.Graph.Name(v), cell.Temperature, start.low, start.high)
		}
	}
	conserves := p.Traits().Synchronous || p.Writes == allWritten
	gained := finalSpread(r).sum - start.sum
	if conserves && math.Abs(gained) > slack*float64(len(r.Values)) {
		return fmt.Errorf("the total heat changed by %g", gained)
	}
	return nil
}

// checkFilled tests that no station moved, no gap is left, and, once settled, each gap is at its neighbours' mean.
func (p Program) checkFilled(r *framework.Result[Cell]) error {
	settled := p.settled(r)
	// The last step moved a gap, its mean and the distance between them by less than the tolerance each.
	allowed := 3 * p.Tolerance
	return r.EachVertex(func(v int) error {
		temperature := r.Values[v].Temperature
		reading, held := r.Vertex(v).Input()
		switch {
		case held && temperature != reading:
			return fmt.Errorf("station %q moved from %g to %g", r.Graph.Name(v), reading, temperature)
		case math.IsNaN(temperature):
			return fmt.Errorf("no reading reached vertex %q in %d steps", r.Graph.Name(v), r.Rounds)
		case held || !settled:
			return nil
		}
		off := distanceToMean(r, v)
		if math.Abs(off) > allowed+rounding*math.Abs(temperature) {
			return fmt.Errorf("vertex %q is %g away from its neighbours' mean", r.Graph.Name(v), off)
		}
		return nil
	})
}

func distanceToMean(r *framework.Result[Cell], v int) float64 {
	var sum, weights float64
	for i, n := range r.Graph.Out(v) {
		weight := 1.0
		if r.Graph.Weighted() {
			weight = r.Graph.OutWeights(v)[i]
		}
		sum += weight * (r.Values[n].Temperature - r.Values[v].Temperature)
		weights += weight
	}
	return sum / weights
}

func (p Program) settled(r *framework.Result[Cell]) bool {
	return p.Tolerance > 0 && largestChange.Total(r) < p.Tolerance
}

// Describe gives the range and the mean, and says so if the steps ran out before the tolerance was met.
func (p Program) Describe(r *framework.Result[Cell]) string {
	final := finalSpread(r)
	text := fmt.Sprintf("from %.4g to %.4g, mean %.4g", final.low, final.high, final.sum/float64(len(r.Values)))
	if p.Hold {
		held := 0
		for v := range r.Values {
			if isStation(r.Vertex(v)) {
				held++
			}
		}
		text = fmt.Sprintf("%d held and %d filled, %s", held, len(r.Values)-held, text)
	}
	if p.Tolerance > 0 && !p.settled(r) {
		text += fmt.Sprintf("; not settled at the limit of %d steps", p.Steps)
	}
	return text
}
