package gibbs

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check tests what holds however the samples fall: each marginal lies between
// the chances with all neighbours pulling down and all pulling up.
func (p Program) Check(r *framework.Result[Site]) error {
	const rounding = 1e-9
	for v, site := range r.Values {
		own, _ := r.Vertex(v).Input()
		reach := float64(r.Graph.Degree(v))
		for _, weight := range r.Graph.OutWeights(v) {
			reach += math.Abs(weight) - 1
		}
		a, b := p.chanceOfUp(own-reach), p.chanceOfUp(own+reach)
		if possible := site.Up >= min(a, b)-rounding && site.Up <= max(a, b)+rounding; !possible || math.Abs(site.Spin) != 1 {
			return fmt.Errorf("vertex %q has spin %g and marginal %g, which must be from %g to %g", r.Graph.Name(v), site.Spin, site.Up, min(a, b), max(a, b))
		}
	}
	return nil
}

// Describe gives the mean spin that the marginals imply.
func (Program) Describe(r *framework.Result[Site]) string {
	sum := 0.0
	for _, site := range r.Values {
		sum += 2*site.Up - 1
	}
	return fmt.Sprintf("mean magnetisation %.3f", sum/float64(len(r.Values)))
}
