package pagerank

import (
	"errors"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// leastTolerance is about what rounding alone moves.
const leastTolerance = 1e-14

// New returns the program with the command line's defaults.
func New() Program { return Program{Damping: 0.85, Tolerance: 1e-6, fromNew: true} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("pagerank", "PageRank, with ranks that sum to 1", New())
}

// Program follows a surfer who takes an edge out, or else jumps. Self-loops count as edges.
// A jump lands on any vertex alike, or, if vertices have inputs, in proportion to those.
type Program struct {
	Iterations int     `param:"iterations" help:"run exactly so many; 0 runs until the tolerance is met"`
	Damping    float64 `param:"damping" help:"the chance of following an edge, not jumping"`
	Tolerance  float64 `param:"tolerance" help:"stop once an iteration moves less rank than this, summed over all vertices"`
	Weighted   bool    `param:"weighted" help:"follow edges in proportion to their weights; --weight and --repeated set it"`

	fromNew bool // tells a damping of 0 that was chosen from one that was left out
}

// Inputs asks for a personalisation, and for weights if they count.
func (p Program) Inputs() framework.Inputs {
	return framework.Inputs{Weights: p.Weighted, Init: true}
}

// Validate refuses parameters and weights with which the ranks might never settle.
func (p Program) Validate(g *graphs.Graph) error {
	switch {
	case p.Damping < 0 || p.Damping >= 1:
		return fmt.Errorf("damping is %g, and must be at least 0 and less than 1", p.Damping)
	case p.Iterations < 0:
		return fmt.Errorf("iterations is %d, and must not be negative", p.Iterations)
	case p.Iterations == 0 && p.Tolerance < leastTolerance:
		return fmt.Errorf("tolerance is %g, and must be at least %g unless iterations is set", p.Tolerance, leastTolerance)
	case p.Damping == 0 && !p.fromNew:
		return errors.New("damping is not set, so edges would not count: start from pagerank.New(), or set Damping to 0.85")
	case p.Weighted:
		return validateWeights(g)
	}
	return nil
}

func validateWeights(g *graphs.Graph) error {
	for e := range g.Edges() {
		if !isShare(e.Weight) {
			return badWeight(g.Name(e.From), g.Name(e.To), e.Weight)
		}
	}
	for _, v := range g.SelfLoops() {
		weight, _ := g.SelfLoop(int(v))
		if !isShare(weight) {
			return badWeight(g.Name(int(v)), g.Name(int(v)), weight)
		}
	}
	return nil
}

func badWeight(from, to string, weight float64) error {
	return fmt.Errorf("the edge from %q to %q weighs %g, and pagerank takes no negative or infinite weight", from, to, weight)
}

// ValidateInput refuses a personalisation that gives a jump nowhere to land.
func (Program) ValidateInput(g *graphs.Graph, input []float64) error {
	total := 0.0
	for v, preference := range input {
		if math.IsNaN(preference) {
			continue
		}
		if !isShare(preference) {
			return fmt.Errorf("vertex %q has the personalisation %g, which must be finite and not negative", g.Name(v), preference)
		}
		total += preference
	}
	if input != nil && (total == 0 || !isShare(total)) {
		return fmt.Errorf("the personalisation sums to %g, and must have a finite sum above 0", total)
	}
	return nil
}

func isShare(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }
