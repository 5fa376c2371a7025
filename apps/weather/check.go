package weather

import (
	"errors"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

const rounding = 1e-9

// Validate refuses a step that could overshoot: no vertex may give away more than its whole difference.
func (p Program) Validate(g *graphs.Graph) error {
	switch {
	case g.Directed():
		return errors.New("weather needs an undirected graph: add --undirected")
	case p.Steps < 1:
		return fmt.Errorf("steps is %d, and must be at least 1", p.Steps)
	case p.Diffusion < 0 || p.Diffusion > 1:
		return fmt.Errorf("diffusion %g is unstable: it must be from 0 to 1, and at most 1 over the greatest degree", p.Diffusion)
	case p.Tolerance < 0:
		return fmt.Errorf("tolerance is %g, and must not be negative", p.Tolerance)
	case p.Writes < 0 || p.Writes > 0.5:
		return fmt.Errorf("writes is %g, and must be a share from 0 to 0.5, such as 0.25", p.Writes)
	case p.Hold && (p.Writes > 0 || p.Diffusion > 0):
		return errors.New("diffusion and writes have no effect on filled gaps: leave them out, or set hold=false")
	}
	hub := 0
	for v := range g.NumVertices() {
		if g.Degree(v) > g.Degree(hub) {
			hub = v
		}
		for i, weight := range g.OutWeights(v) {
			if p.Hold && (weight <= 0 || math.IsInf(weight, 0)) {
				return fmt.Errorf("the edge from %q to %q weighs %g, and hold needs positive, finite weights", g.Name(v), g.Name(int(g.Out(v)[i])), weight)
			}
		}
	}
	if degree := float64(g.Degree(hub)); p.Diffusion*degree > 1 {
		return fmt.Errorf("diffusion %g is unstable: vertex %q has %g neighbours, so it must be at most 1/%[3]g", p.Diffusion, g.Name(hub), degree)
	}
	return nil
}

// Check tests that no value left the range of the start values, and that heat
// is conserved where both ends of an edge treat it alike. With Hold it tests the filling instead.
func (p Program) Check(r *framework.Result[Cell]) error {
	if p.Hold {
		return p.checkFilled(r)
	}
	low, high, gained := math.Inf(1), math.Inf(-1), 0.0
	for v, cell := range r.Values {
		start := p.Init(r.Vertex(v)).Temperature
		low, high, gained = min(low, start), max(high, start), gained+(cell.Temperature-start)
	}
	slack := rounding * max(-low, high)
	for v, cell := range r.Values {
		if inRange := cell.Temperature >= low-slack && cell.Temperature <= high+slack; !inRange {
			return fmt.Errorf("vertex %q is at %g, outside the start values' range of %g to %g", r.Graph.Name(v), cell.Temperature, low, high)
		}
	}
	if conserves := p.Traits().Synchronous || p.Writes == 0.5; conserves && math.Abs(gained) > slack*float64(len(r.Values)) {
		return fmt.Errorf("the total heat changed by %g", gained)
	}
	return nil
}

// checkFilled tests that no station moved, no gap is left, and, once settled, each gap is at its neighbours' mean.
func (p Program) checkFilled(r *framework.Result[Cell]) error {
	g, settled := r.Graph, p.settled(r)
	for v, cell := range r.Values {
		reading, held := r.Vertex(v).Input()
		if held && cell.Temperature != reading {
			return fmt.Errorf("station %q moved from %g to %g", g.Name(v), reading, cell.Temperature)
		} else if math.IsNaN(cell.Temperature) {
			return fmt.Errorf("no reading reached vertex %q in %d steps", g.Name(v), r.Rounds)
		}
		var off, weights float64
		for i, n := range g.Out(v) {
			weight := 1.0
			if g.Weighted() {
				weight = g.OutWeights(v)[i]
			}
			off, weights = off+weight*(r.Values[n].Temperature-cell.Temperature), weights+weight
		}
		// The last step moved it, its mean and the distance between them by less than the tolerance each.
		if !held && settled && math.Abs(off/weights) > 3*p.Tolerance+rounding*math.Abs(cell.Temperature) {
			return fmt.Errorf("vertex %q is %g away from its neighbours' mean", g.Name(v), off/weights)
		}
	}
	return nil
}

func (p Program) settled(r *framework.Result[Cell]) bool {
	return p.Tolerance > 0 && largestChange.Total(r) < p.Tolerance
}

// Describe gives the range and the mean, and says so if the steps ran out before the tolerance was met.
func (p Program) Describe(r *framework.Result[Cell]) string {
	low, high, sum, gaps := math.Inf(1), math.Inf(-1), 0.0, 0
	for v, cell := range r.Values {
		low, high, sum = min(low, cell.Temperature), max(high, cell.Temperature), sum+cell.Temperature
		if _, given := r.Vertex(v).Input(); !given {
			gaps++
		}
	}
	text := fmt.Sprintf("from %.4g to %.4g, mean %.4g", low, high, sum/float64(len(r.Values)))
	if p.Hold {
		text = fmt.Sprintf("%d held and %d filled, %s", len(r.Values)-gaps, gaps, text)
	}
	if p.Tolerance > 0 && !p.settled(r) {
		text += fmt.Sprintf("; not settled at the limit of %d steps", p.Steps)
	}
	return text
}
