package als

import (
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// tolerance is the share of an equation's terms by which rounding may leave it unmet.
const tolerance = 1e-6

// Check tests the normal equations of the items, which were fitted last: the pull of an item's errors
// on each of its numbers must equal the penalty times that number. A result does not
// hold the penalties that were learnt, so for those any positive one will do.
func (p Program) Check(r *framework.Result[Model]) error {
	for v, model := range r.Values {
		if len(model.Factors) != p.Factors || !finite(model.Bias) || !finite(dot(model.Factors, model.Factors)) {
			return fmt.Errorf("vertex %q does not have a finite bias and %d finite factors", r.Graph.Name(v), p.Factors)
		}
	}
	mean, deviation := spread(r.Graph)
	return r.EachVertex(func(v int) error {
		if r.Graph.Side(v) == users {
			return nil
		}
		numbers := slices.Concat([]float64{r.Values[v].Bias - mean/2}, r.Values[v].Factors)
		pulls, slack := pullsOn(r, v, math.Abs(mean)+deviation)
		for k, number := range numbers {
			unmet := math.Abs(pulls[k] - p.Penalty*number)
			if p.Penalty == 0 {
				unmet = -pulls[k] * math.Copysign(1, number)
			}
			if unmet > slack[k]+tolerance*p.Penalty*(math.Abs(number)+math.Abs(mean)) {
				return fmt.Errorf("item %q is not the best fit to its ratings", r.Graph.Name(v))
			}
		}
		return nil
	})
}

// pullsOn returns the gradient of an item's fit by each of its numbers, and how far rounding may have moved that.
func pullsOn(r *framework.Result[Model], item int, usualRating float64) (pulls, slack []float64) {
	pulls = make([]float64, 1+len(r.Values[item].Factors))
	slack = make([]float64, len(pulls))
	for _, user := range r.Graph.Neighbors(item) {
		given := rating(r.Graph, int(user), item)
		miss := given - Predict(r.Values[user], r.Values[item])
		rounding := tolerance * (math.Abs(given) + usualRating)
		pulls[bias] += miss
		slack[bias] += rounding
		for k, factor := range r.Values[user].Factors {
			pulls[firstFactor+k] += miss * factor
			slack[firstFactor+k] += rounding * math.Abs(factor)
		}
	}
	return pulls, slack
}

// rating finds the weight between two neighbours, whichever way their edge runs.
func rating(g *graphs.Graph, user, item int) float64 {
	if i, found := slices.BinarySearch(g.In(item), uint32(user)); found {
		return g.InWeights(item)[i]
	}
	i, _ := slices.BinarySearch(g.Out(item), uint32(user))
	return g.OutWeights(item)[i]
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Describe gives the mean rating, and the error on the ratings that were fitted.
func (Program) Describe(r *framework.Result[Model]) string {
	squares := 0.0
	for e := range r.Graph.Edges() {
		miss := e.Weight - Predict(r.Values[e.From], r.Values[e.To])
		squares += miss * miss
	}
	mean, _ := spread(r.Graph)
	return fmt.Sprintf("mean rating %.5g, RMSE %.4g on the ratings given", mean, math.Sqrt(squares/float64(r.Graph.NumEdges())))
}
