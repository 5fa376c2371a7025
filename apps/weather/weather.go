package weather

import (
	"cmp"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

const defaultSteps = 10

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("weather", "heat diffusion on a graph, or gap filling from a table of readings", Program{Steps: defaultSteps})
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
	}
	return traits
}

// Init takes the given value. Failing that, the vertex is a gap or draws from 0 to 30 degrees.
func (p Program) Init(v framework.Vertex) Cell {
	temperature, given := v.Input()
	if !given && p.Hold {
		temperature = math.NaN()
	} else if !given {
		temperature = 30 * v.Rand().Float64()
	}
	return Cell{temperature, 1 / float64(1+v.Degree())}
}

// Update takes one step.
func (p Program) Update(v *framework.Scope[Cell]) error {
	if p.Tolerance > 0 && v.Round() > 0 && largestChange.Total(v) < p.Tolerance {
		return nil
	}
	var change float64
	if !p.Hold {
		change = p.diffuse(v)
	} else if _, held := v.Input(); held {
		return nil
	} else {
		change = p.fill(v)
	}
	if p.Tolerance > 0 {
		largestChange.Add(v, math.Abs(change))
	}
	v.Signal()
	return nil
}

// diffuse spends its first write on the vertex, and any more on neighbours, which give up the heat that it takes.
func (p Program) diffuse(v *framework.Scope[Cell]) (change float64) {
	cell, writes := v.Value(), 1
	if p.Writes > 0 {
		reads := float64(1 + v.Degree())
		writes = int(reads*p.Writes/(1-p.Writes) + v.Rand().Float64())
	}
	for n, other := range v.Neighbors() {
		flow := cmp.Or(p.Diffusion, min(cell.carried, other.carried)) * (other.Temperature - cell.Temperature)
		if change += flow; writes > 1 {
			n.Set(Cell{other.Temperature - flow, other.carried})
			writes--
		}
	}
	if writes > 0 {
		v.Set(Cell{cell.Temperature + change, cell.carried})
	}
	return change
}
