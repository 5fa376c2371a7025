package weather

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// halfMomentum is the step at which a gap keeps half its speed. Less would leave small gaps ringing for longer.
const halfMomentum = 16

// fill moves a gap towards its neighbours' weighted mean, where diffusion would come to rest.
// Momentum, which grows with the steps, crosses a gap of width w in about w steps and not w².
func (p Program) fill(v *framework.Scope[Cell]) (change float64) {
	var sum, weights float64
	for n, other := range v.Neighbors() {
		if weight := n.Edge().Weight(); !math.IsNaN(other.Temperature) {
			sum, weights = sum+weight*other.Temperature, weights+weight
		}
	}
	if weights == 0 {
		return 0
	}
	cell, mean := v.Value(), sum/weights
	if math.IsNaN(cell.Temperature) {
		v.Set(Cell{mean, mean})
		return math.Inf(1)
	}
	next := mean
	if !p.InPlace { // momentum is stable only if neighbours move in step
		next += float64(v.Round()) / float64(v.Round()+halfMomentum) * (mean - cell.carried)
	}
	v.Set(Cell{next, cell.Temperature})
	return max(math.Abs(mean-cell.Temperature), math.Abs(next-cell.Temperature))
}
