package weather

import (
	"errors"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

const defaultSteps = 10

// New returns the program with the command line's defaults.
func New() Program { return Program{Steps: defaultSteps} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("weather", "heat diffusion on a graph, or gap filling from a table of readings", New())
}

// Program spreads heat along edges, or with Hold fills the gaps between known readings.
type Program struct {
	Steps     int     `param:"steps" help:"the most steps to take (100000 for a table of readings)"`
	Diffusion float64 `param:"diffusion" help:"the share of a difference that crosses an edge in a step; 0 picks a stable one for each edge"`
	Tolerance float64 `param:"tolerance" help:"stop once a step changes no value by this much (0.0001 for a table of readings)"`
	InPlace   bool    `param:"inplace" help:"update in place under the locks, as the paper does"`
	Writes    float64 `param:"writes" help:"the share of writes among an update's reads and writes, up to 0.5; implies inplace"`
	Hold      bool    `param:"hold" help:"hold the given values fixed and fill in the others (true for a table of readings)"`

	Latitude  string `param:"latitude" help:"in a table of readings: the column of latitudes, by header or number"`
	Longitude string `param:"longitude" help:"the column of longitudes"`
	Reading   string `param:"reading" help:"the column of readings, in which an empty cell is a gap"`
	Neighbors int    `param:"neighbors" help:"how many of the nearest places each is joined to; 0 means 6"`
	Grid      int    `param:"grid" help:"fill a map with so many cells along its longer side, in place of the table's gaps"`
}

// Inputs asks for start values, and for weights if gaps are to be filled.
func (p Program) Inputs() framework.Inputs {
	return framework.Inputs{Weights: p.Hold, Init: true}
}

// Validate refuses a step that could overshoot: no vertex may give away more than its whole difference.
func (p Program) Validate(g *graphs.Graph) error {
	switch {
	case g.Directed():
		return errors.New("weather needs an undirected graph: add --undirected")
	case p.Steps < 1:
		return fmt.Errorf("steps is %d, and must be at least 1", p.Steps)
	case p.Diffusion < 0 || p.Diffusion > 1:
		return fmt.Errorf("diffusion %g is unstable: it must be from 0 to 1, and at most 1 over the greatest degree", p.Diffusion)
	case p.Tolerance < 0:
		return fmt.Errorf("tolerance is %g, and must not be negative", p.Tolerance)
	case p.Writes < 0 || p.Writes > allWritten:
		return fmt.Errorf("writes is %g, and must be a share from 0 to 0.5, such as 0.25", p.Writes)
	case p.Hold && (p.Writes > 0 || p.Diffusion > 0):
		return errors.New("diffusion and writes have no effect on filled gaps: leave them out, or set hold=false")
	case p.Hold:
		return validateWeights(g)
	}
	hub := 0
	for v := range g.NumVertices() {
		if g.Degree(v) > g.Degree(hub) {
			hub = v
		}
	}
	degree := float64(g.Degree(hub))
	if p.Diffusion*degree > 1 {
		return fmt.Errorf("diffusion %g is unstable: vertex %q has %g neighbours, so it must be at most 1/%[3]g", p.Diffusion, g.Name(hub), degree)
	}
	return nil
}

func validateWeights(g *graphs.Graph) error {
	for e := range g.Edges() {
		if e.Weight <= 0 || math.IsInf(e.Weight, 0) {
			return fmt.Errorf("the edge from %q to %q weighs %g, and hold needs positive, finite weights", g.Name(e.From), g.Name(e.To), e.Weight)
		}
	}
	return nil
}
