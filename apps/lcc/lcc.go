// Package lcc finds each vertex's local clustering coefficient, as LDBC Graphalytics defines it.
package lcc

import "github.com/sanguine-graph/sanguine/framework"

// New returns the program with the command line's defaults.
func New() Program { return Program{} }

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("lcc", "local clustering coefficients", New()) }

// Program finds the share of the ordered pairs of a vertex's neighbours that have an edge from the first to the second.
type Program struct{}

// Traits makes the one round synchronous, so that it takes no locks.
func (Program) Traits() framework.Traits { return framework.Traits{Synchronous: true} }

// Init gives the coefficient of a vertex with fewer than two neighbours.
func (Program) Init(framework.Vertex) float64 { return 0 }

// Update walks the shorter list of each pair, so that a hub costs its neighbours little.
func (Program) Update(v *framework.Scope[float64]) error {
	degree, links := v.Degree(), 0
	for n := range v.Adjacent() {
		if n.Degree() < degree {
			for far := range n.Successors() {
				if v.HasEdgeTo(far) || v.Directed() && far.HasEdgeTo(v.Vertex) {
					links++
				}
			}
			continue
		}
		for other := range v.Adjacent() {
			if n.HasEdgeTo(other) {
				links++
			}
		}
	}
	if links > 0 {
		v.Set(coefficient(links, degree))
	}
	return nil
}

func coefficient(links, degree int) float64 {
	return float64(links) / max(1, float64(degree)*float64(degree-1))
}
