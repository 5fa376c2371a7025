package color

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// New returns the program with the command line's defaults.
func New() Program { return Program{Passes: 1, Distance: 1} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("color", "greedy colouring, hubs first", New()) }

// Program gives each vertex a colour, from 0, that none of its rivals has. Its rivals are its
// neighbours, unless Distance or Side says otherwise. An input fixes a vertex's colour. Direction is ignored.
type Program struct {
	Passes   int    `param:"passes" help:"how hard to look for fewer colours, such as 1000; further passes never add one"`
	Distance int    `param:"distance" help:"2 also keeps apart the vertices that share a neighbour"`
	Side     string `param:"side" help:"with --bipartite, colour only this side, source or target, so that those who share a neighbour differ"`
}

// Inputs asks for fixed colours.
func (Program) Inputs() framework.Inputs {
	return framework.Inputs{Init: true}
}

// Traits lets plain greedy colouring run without locks.
func (p Program) Traits() framework.Traits {
	if p.Passes > 1 {
		return framework.Traits{SharedTotals: []*framework.SharedTotals{changed}, Version: "2"}
	}
	return framework.Traits{SinglePhase: true, SelfStabilizing: !p.twoHops(), Version: "2"}
}

// Validate refuses parameters that do not suit the graph. A Passes or Distance of 0 counts as 1.
func (p Program) Validate(g *graphs.Graph) error {
	switch {
	case p.Passes < 0:
		return fmt.Errorf("passes is %d, and must be at least 1", p.Passes)
	case p.Distance < 0 || p.Distance > 2:
		return fmt.Errorf("distance is %d, and must be 1 or 2", p.Distance)
	case p.Side != "" && !slices.Contains(sides, p.Side):
		return fmt.Errorf("side is %q, and must be source or target", p.Side)
	case p.Side != "" && !g.Bipartite():
		return errors.New("side needs a graph with two sides: add --bipartite")
	case p.Passes > 1 && p.twoHops():
		return p.validateRivalries(g)
	}
	return nil
}

// ValidateInput refuses fixed colours that are no colours, or that clash.
func (p Program) ValidateInput(g *graphs.Graph, input []float64) error {
	const highest = math.MaxInt32 - 1
	fixed := slices.Repeat([]int32{uncolored}, len(input))
	for v, color := range input {
		switch {
		case math.IsNaN(color):
			continue
		case color < 0 || color > highest || color != math.Trunc(color):
			return fmt.Errorf("vertex %q is fixed at %g, and a colour is a whole number from 0 to %d", g.Name(v), color, highest)
		case p.leavesOut(g.Side(v)):
			return fmt.Errorf("vertex %q has a fixed colour, but only the %s side is coloured", g.Name(v), p.Side)
		}
		fixed[v] = int32(color)
	}
	for v := range fixed {
		if err := p.clashAt(g, fixed, v); err != nil {
			return fmt.Errorf("the fixed colours clash: %w", err)
		}
	}
	return nil
}
