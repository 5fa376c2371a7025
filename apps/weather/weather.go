package weather

import (
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

// hottestStart bounds the temperatures that are drawn at random.
const hottestStart = 30

// Cell is a vertex's value.
type Cell struct {
	Temperature float64 // NaN in a gap that no reading has reached
	carried     float64 // in diffusion, the vertex's stable rate; in a gap, its temperature a step ago
}

// Float returns the temperature, which is what gets written out.
func (c Cell) Float() float64 { return c.Temperature }

var largestChange = framework.Max[float64]()

// Traits asks for a round per step.
func (p Program) Traits() framework.Traits {
	traits := framework.Traits{Synchronous: !p.InPlace && p.Writes == 0, Rounds: max(p.Steps, 0)}
	if p.Tolerance > 0 {
		traits.Aggregators = []framework.AnyAggregator{largestChange}
		traits.Residual = largestChange
		traits.Tolerance = p.Tolerance
	}
	return traits
}

// Init takes the given temperature. Failing that, the vertex is a gap or draws one.
func (p Program) Init(v framework.Vertex) Cell {
	stableRate := 1 / float64(1+v.Degree())
	if given, ok := v.Input(); ok {
		return Cell{given, stableRate}
	}
	if p.Hold {
		return Cell{math.NaN(), stableRate}
	}
	return Cell{hottestStart * v.Rand().Float64(), stableRate}
}

// Update takes one step, unless the step before changed nothing by as much as the tolerance.
func (p Program) Update(v *framework.Scope[Cell]) error {
	if p.Tolerance > 0 && v.Round() > 0 && largestChange.Total(v) < p.Tolerance {
		return nil
	}
	var change float64
	switch {
	case p.Hold && isStation(v.Vertex):
		return nil
	case p.Hold:
		change = fill(v, p.InPlace)
	case p.Writes > 0:
		change = exchange(v, p.Diffusion, p.Writes)
	default:
		change = diffuse(v, p.Diffusion)
	}
	if p.Tolerance > 0 {
		largestChange.Add(v, math.Abs(change))
	}
	v.Signal()
	return nil
}

// diffuse takes in the heat that flows from each neighbour.
func diffuse(v *framework.Scope[Cell], rate float64) (gained float64) {
	cell := v.Value()
	for _, other := range v.Neighbors() {
		gained += flow(other, cell, rate)
	}
	cell.Temperature += gained
	v.Set(cell)
	return gained
}

// flow is the heat that crosses an edge in a step. Both ends pick the same rate, so heat is conserved.
func flow(from, to Cell, rate float64) float64 {
	if rate == 0 {
		rate = min(from.carried, to.carried)
	}
	return rate * (from.Temperature - to.Temperature)
}
