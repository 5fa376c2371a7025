// Package communities finds communities of high modularity, by the algorithm of Traag, Waltman
// and van Eck, "From Louvain to Leiden: guaranteeing well-connected communities".
//
// Each level is one job: vertices move between communities, and then each community is refined
// into connected parts. The parts are the next level's vertices.
package communities

import (
	"cmp"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// A pipeline's steps are limited in number, and each try takes a copy of the graph.
const mostIterations, mostTries = 50, 100

// What is chosen unless a parameter says. One search can end a few percent short on a small
// graph, where more cost little. Budgets are in edges, over all tries and over all iterations.
const (
	triesBudget, iterationsBudget               = 400_000, 2_000_000
	mostChosenTries                             = 8
	leastChosenIterations, mostChosenIterations = 2, 10
	// leastProgress is the rise in modularity for which another iteration is chosen.
	leastProgress = 2e-4
)

// New returns the program with the command line's defaults.
func New() Program { return Program{Resolution: 1} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("communities", "connected communities of high modularity, by Leiden", New())
}

// Program numbers the communities from 0, largest first. It ignores direction and self-loops.
type Program struct {
	framework.Pipeline[int]
	Resolution float64 `param:"resolution" help:"higher gives more and smaller communities"`
	Iterations int     `param:"iterations" help:"how many times to go through the levels; 0 chooses by the graph's size, from 2 to 10"`
	Tries      int     `param:"tries" help:"how many searches to take the best of; 0 chooses by the graph's size, from 1 to 8"`
}

// Inputs asks for weights.
func (Program) Inputs() framework.Inputs { return framework.Inputs{Weights: true} }

// Programs lists the job of a level.
func (Program) Programs() []framework.App {
	return []framework.App{framework.NewApp("level", "", level{})}
}

// Validate refuses what modularity has no meaning for.
func (p Program) Validate(g *graphs.Graph) error {
	switch {
	case !(p.Resolution > 0) || math.IsInf(p.Resolution, 0):
		return fmt.Errorf("resolution is %g, and must be a positive number, such as 1", p.Resolution)
	case p.Iterations < 0 || p.Iterations > mostIterations:
		return fmt.Errorf("iterations is %d, and must be from 0 to %d", p.Iterations, mostIterations)
	case p.Tries < 0 || p.Tries > mostTries:
		return fmt.Errorf("tries is %d, and must be from 0 to %d", p.Tries, mostTries)
	}
	total := 0.0
	for e := range g.Edges() {
		if e.Weight < 0 || math.IsInf(e.Weight, 0) {
			return fmt.Errorf("the edge from %q to %q weighs %g, and modularity needs finite weights that are not negative",
				g.Name(e.From), g.Name(e.To), e.Weight)
		}
		total += 2 * e.Weight
	}
	if math.IsInf(total, 0) {
		return fmt.Errorf("the weights add up to more than %.1e: scale them down", math.MaxFloat64/2)
	}
	return nil
}

// Run searches in all tries at once, as one graph, and returns the best.
func (p Program) Run(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
	g, err := undirected(g)
	if err != nil {
		return nil, err
	}
	edges := max(g.NumEdges(), g.NumVertices(), 1)
	count := cmp.Or(p.Tries, min(max(triesBudget/edges, 1), mostChosenTries))
	iterations := cmp.Or(p.Iterations, min(max(iterationsBudget/(count*edges), leastChosenIterations), mostChosenIterations))
	tries, err := newTries(g, count, steps.Rand())
	if err != nil {
		return nil, err
	}

	search := leiden{steps: steps, graph: tries.graph, resolution: p.Resolution, total: sum(strengthsOf(g))}
	var all, best []int
	reached := math.Inf(-1)
	for range iterations {
		all, err = search.iterate(all)
		if err != nil {
			return nil, err
		}
		before := reached
		best, reached = tries.best(all, p.Resolution)
		if p.Iterations == 0 && reached < before+leastProgress {
			break
		}
	}
	return best, nil
}
