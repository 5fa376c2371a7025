package gibbs

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Check tests what holds however the samples fall: each marginal lies between
// the chances with all neighbours pulling down and all pulling up.
func (p Program) Check(r *framework.Result[Site]) error {
	const rounding = 1e-9
	return r.EachVertex(func(v int) error {
		own, _ := r.Vertex(v).Input()
		reach := greatestPull(r.Graph, v)
		pulledDown := p.chanceOfUp(own - reach)
		pulledUp := p.chanceOfUp(own + reach)
		low := min(pulledDown, pulledUp) // a negative beta turns them round
		high := max(pulledDown, pulledUp)

		site := r.Values[v]
		possible := site.Up >= low-rounding && site.Up <= high+rounding
		if !possible || math.Abs(site.Spin) != 1 {
			return fmt.Errorf("vertex %q has spin %g and marginal %g, which must be from %g to %g", r.Graph.Name(v), site.Spin, site.Up, low, high)
		}
		return nil
	})
}

func greatestPull(g *graphs.Graph, v int) (pull float64) {
	if !g.Weighted() {
		return float64(g.Degree(v))
	}
	for _, weight := range g.OutWeights(v) {
		pull += math.Abs(weight)
	}
	return pull
}

// Describe gives the mean spin that the marginals imply.
func (Program) Describe(r *framework.Result[Site]) string {
	sum := 0.0
	for _, site := range r.Values {
		sum += 2*site.Up - 1
	}
	return fmt.Sprintf("mean magnetisation %.3f", sum/float64(len(r.Values)))
}
