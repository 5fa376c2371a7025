package weather

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// halfMomentum is the step at which a gap keeps half its speed. Less would leave small gaps ringing for longer.
const halfMomentum = 16

func isStation(v framework.Vertex) bool {
	_, given := v.Input()
	return given
}

// fill moves a gap towards its neighbours' weighted mean, where diffusion would come to rest.
// Momentum, which grows with the steps, crosses a gap of width w in about w steps and not w².
func fill(v *framework.Scope[Cell], inPlace bool) (change float64) {
	mean, reached := neighborsMean(v)
	if !reached {
		return 0
	}
	cell := v.Value()
	if math.IsNaN(cell.Temperature) {
		v.Set(Cell{Temperature: mean, carried: mean})
		return math.Inf(1)
	}
	next := mean
	if !inPlace { // momentum is stable only if neighbours move in step
		momentum := float64(v.Round()) / float64(v.Round()+halfMomentum)
		next += momentum * (mean - cell.carried)
	}
	v.Set(Cell{Temperature: next, carried: cell.Temperature})
	return max(math.Abs(mean-cell.Temperature), math.Abs(next-cell.Temperature))
}

// neighborsMean leaves out the gaps that no reading has reached.
func neighborsMean(v *framework.Scope[Cell]) (mean float64, reached bool) {
	var sum, weights float64
	for n, other := range v.Neighbors() {
		if !math.IsNaN(other.Temperature) {
			weight := n.Edge().Weight()
			sum += weight * other.Temperature
			weights += weight
		}
	}
	return sum / weights, weights != 0
}
