package als

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// All variances are shares of that of the ratings.
const (
	// The first sweeps use guesses. Random factors explain nothing, so learning from them would penalise them away.
	guessingSweeps = 4

	guessedNoise, guessedBiasVariance, guessedProductVariance = 0.5, 0.25, 0.25

	// leastNoise keeps the equations solvable when the ratings fit exactly.
	leastNoise = 1e-6
	// Sizes are whole multiples of quantum, so that their sum does not depend on its order.
	quantum = 1.0 / (1 << 28)
)

// squaredError is what the side that was fitted expects over all ratings. sizes are those of the side that waited.
var (
	squaredError = framework.Sum[float64]()
	sizes        = framework.NewAggregator(size{}, addSizes)
)

// size is the expected square of each number, added up over some vertices.
type size struct {
	Vertices int
	Squares  []int64
}

func addSizes(a, b size) size {
	if a.Vertices == 0 {
		return b
	}
	a.Vertices += b.Vertices
	for k, square := range b.Squares {
		a.Squares[k] += square
	}
	return a
}

func (f fit) noteSize(v *framework.Scope[estimate]) {
	if f.Penalty > 0 || v.Degree() == 0 {
		return
	}
	e := v.Value()
	squares := make([]int64, len(e.Means))
	for k, mean := range e.Means {
		squares[k] = 1 + int64((mean*mean+e.Variances[k])/quantum)
	}
	sizes.Add(v, size{Vertices: 1, Squares: squares})
}

// penalties returns the variance of a rating about its prediction, and the penalty on each number:
// that noise over the number's variance on its side. A fixed penalty has no noise, which makes plain ALS.
func (f fit) penalties(v *framework.Scope[estimate]) (noise float64, penalties []float64) {
	penalties = make([]float64, 1+f.Factors)
	switch {
	case f.Penalty > 0:
		for k := range penalties {
			penalties[k] = f.Penalty / f.Unit
		}
		penalties[bias] = f.Penalty
	case v.Round() < 2*guessingSweeps:
		noise = guessedNoise
		for k := range penalties {
			penalties[k] = noise / f.guessedVariance(k)
		}
	default:
		noise = max(squaredError.Total(v)/float64(f.Ratings), leastNoise)
		side := sizes.Total(v)
		for k, squares := range side.Squares {
			variance := float64(squares) * quantum / float64(side.Vertices)
			penalties[k] = noise / variance
		}
	}
	return noise, penalties
}

func (f fit) guessedVariance(k int) float64 {
	if k == bias {
		return guessedBiasVariance
	}
	return math.Sqrt(guessedProductVariance / float64(f.Factors))
}
