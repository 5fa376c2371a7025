package als

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// The places of a vertex's numbers.
const (
	bias = iota
	firstFactor
)

// An estimate is a vertex's bias and factors, and how unsure each is.
type estimate struct {
	Means, Variances []float64
}

// fit has the users solve for their numbers in even rounds, and the items in odd ones.
type fit struct {
	Factors int     `param:"factors"`
	Sweeps  int     `param:"sweeps"`
	Penalty float64 `param:"penalty"`
	Mean    float64 `param:"mean"`
	Unit    float64 `param:"unit"`
	Ratings int     `param:"ratings"`
}

func (f fit) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Rounds: 2 * f.Sweeps, Aggregators: []framework.AnyAggregator{squaredError, sizes}}
}

// Init gives the items random factors, since factors that start alike would stay alike.
func (f fit) Init(v framework.Vertex) estimate {
	e := estimate{Means: make([]float64, 1+f.Factors), Variances: make([]float64, 1+f.Factors)}
	if v.Side() == items {
		for k := firstFactor; k < len(e.Means); k++ {
			e.Means[k] = v.Rand().NormFloat64() * math.Sqrt(f.guessedVariance(k))
		}
	}
	return e
}

// Update solves a ridge regression of a vertex's ratings on the factors at their other ends.
func (f fit) Update(v *framework.Scope[estimate]) error {
	if v.Round()+1 < 2*f.Sweeps {
		v.Signal()
	}
	if v.Side() != v.Round()%2 {
		f.noteSize(v)
		return nil
	}

	problem := newRegression(1 + f.Factors)
	for n, other := range v.Neighbors() {
		problem.observe((n.Edge().Weight()-f.Mean)/f.Unit, other)
	}
	noise, penalties := f.penalties(v)
	solution, expectedError := problem.solve(penalties, noise)
	v.Set(solution)
	squaredError.Add(v, expectedError)
	return nil
}
