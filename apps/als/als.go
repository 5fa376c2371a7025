// Package als factorises a table of ratings by alternating least squares.
//
// No fixed penalty suits both sparse and dense tables, so by default the penalties are learnt with
// the factors. That is variational Bayes, as in Lim and Teh, "Variational Bayesian Approach to
// Movie Rating Prediction", with one variance kept for each of a vertex's numbers.
package als

import (
	"errors"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// The sides of the graph.
const (
	users = iota
	items
)

// mostFactors bounds a vertex's work, which grows with their cube.
const mostFactors = 1000

// New returns the program with the command line's defaults.
func New() Program { return Program{Factors: 10, Sweeps: 20} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("als", "biases and factors that predict ratings, by alternating least squares", New())
}

// Program takes a two-sided graph of users and items, whose weights are the ratings.
type Program struct {
	framework.Pipeline[Model]
	Factors int     `param:"factors" help:"how many each vertex has; 0 gives biases alone"`
	Sweeps  int     `param:"sweeps" help:"how many times the users and then the items are fitted"`
	Penalty float64 `param:"penalty" help:"on the square of each bias and factor; 0 learns the penalties from the ratings"`
}

// Model is what is known of a user or an item. Each bias includes half of the mean rating.
type Model struct {
	Bias    float64   `json:"bias"`
	Factors []float64 `json:"factors"`
}

// Predict returns the rating that a user would give an item. For one that had
// no rating, give a Model of half the mean rating and no factors.
func Predict(user, item Model) float64 {
	shared := min(len(user.Factors), len(item.Factors))
	return user.Bias + item.Bias + dot(user.Factors[:shared], item.Factors)
}

// Inputs asks for weights.
func (Program) Inputs() framework.Inputs {
	return framework.Inputs{Weights: true, WeightAlias: "rating"}
}

// Programs lists the one job.
func (Program) Programs() []framework.App { return []framework.App{framework.NewApp("fit", "", fit{})} }

// Validate refuses a graph that is no table of ratings.
func (p Program) Validate(g *graphs.Graph) error {
	switch {
	case p.Factors < 0 || p.Factors > mostFactors:
		return fmt.Errorf("factors is %d, and must be from 0 to %d", p.Factors, mostFactors)
	case p.Sweeps < 1 || p.Sweeps > math.MaxInt32/2:
		return fmt.Errorf("sweeps is %d, and must be from 1 to %d", p.Sweeps, math.MaxInt32/2)
	case !(p.Penalty >= 0) || math.IsInf(p.Penalty, 0):
		return fmt.Errorf("penalty is %g, and must be a positive number, or 0 to learn it", p.Penalty)
	case !g.Bipartite():
		return errors.New("the graph has one side, and als needs users and items: read it with --bipartite")
	case g.NumEdges() == 0 || !g.Weighted():
		return errors.New("the graph has no ratings: name their column with --weight")
	}
	for e := range g.Edges() {
		if math.IsInf(e.Weight, 0) {
			return fmt.Errorf("the rating between %q and %q is %g, and must be finite", g.Name(e.From), g.Name(e.To), e.Weight)
		}
		if !g.Directed() {
			continue
		}
		if _, both := g.EdgeIndex(e.To, e.From); both {
			return fmt.Errorf("%q and %q rate each other, and a pair may have only one rating", g.Name(e.From), g.Name(e.To))
		}
	}
	if _, deviation := spread(g); !finite(deviation) {
		return errors.New("the ratings are too large to square: scale them down")
	}
	return nil
}

// Run fits ratings of mean 0 and deviation 1, so that their unit does not matter, and scales the result back.
func (p Program) Run(steps *framework.Steps, g *graphs.Graph) ([]Model, error) {
	mean, deviation := spread(g)
	if deviation == 0 {
		deviation = 1
	}
	job := fit{Factors: p.Factors, Sweeps: p.Sweeps, Penalty: p.Penalty, Mean: mean, Unit: deviation, Ratings: g.NumEdges()}
	result, err := framework.Step(steps, g, job)
	if err != nil {
		return nil, err
	}
	models := make([]Model, g.NumVertices())
	for v, e := range result.Values {
		models[v] = Model{Bias: mean/2 + e.Means[bias]*deviation, Factors: e.Means[firstFactor:]}
		for k := range models[v].Factors {
			models[v].Factors[k] *= math.Sqrt(deviation)
		}
	}
	return models, nil
}

// spread returns the mean and the standard deviation of the ratings.
func spread(g *graphs.Graph) (mean, deviation float64) {
	for e := range g.Edges() {
		mean += e.Weight
	}
	mean /= float64(g.NumEdges())
	squares := 0.0
	for e := range g.Edges() {
		squares += (e.Weight - mean) * (e.Weight - mean)
	}
	return mean, math.Sqrt(squares / float64(g.NumEdges()))
}
