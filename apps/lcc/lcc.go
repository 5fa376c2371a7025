// Package lcc finds each vertex's local clustering coefficient, as LDBC Graphalytics defines it.
package lcc

import "github.com/sanguine-graph/sanguine/framework"

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("lcc", "local clustering coefficients", New()) }

// Program finds the share of the ordered pairs of a vertex's neighbours that have an edge from the first to the second.
type Program struct{}

// Inputs asks for the edges alone.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

// Traits makes the one round synchronous, so that it takes no locks.
func (Program) Traits() framework.Traits { return framework.Traits{Synchronous: true} }

// Init gives the coefficient of a vertex with fewer than two neighbours.
func (Program) Init(framework.Vertex) float64 { return 0 }

// Update counts the edges between each neighbour and those of greater degree. So a pair
// is looked up once, in the shorter of its two lists, and a hub costs its neighbours little.
func (Program) Update(v *framework.Scope[float64]) error {
	if v.Degree() < 2 {
		return nil
	}
	ahead := neighborsOf(v.Vertex)
	links := 0
	for ahead.len() > 1 {
		n := ahead.takeLeast()
		links += ahead.linksWith(n)
	}
	ahead.release()
	if links > 0 {
		v.Set(coefficient(links, v.Degree()))
	}
	return nil
}

func coefficient(links, degree int) float64 {
	return float64(links) / max(1, float64(degree)*float64(degree-1))
}
