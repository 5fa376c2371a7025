// Package lcc finds each vertex's local clustering coefficient, as LDBC Graphalytics defines it.
package lcc

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// App returns the program as the command line offers it.
func App() framework.App { return framework.NewApp("lcc", "local clustering coefficients", Program{}) }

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

// Check counts again by another method: each edge adds a link to the neighbours that its ends share.
func (Program) Check(r *framework.Result[float64]) error {
	g, links := r.Graph, make([]int, len(r.Values))
	perEdge := 2
	if g.Directed() {
		perEdge = 1
	}
	for e := range g.Edges() {
		short, long := g.Neighbors(e.From), g.Neighbors(e.To)
		if len(short) > len(long) {
			short, long = long, short
		}
		for _, v := range short {
			if _, shared := slices.BinarySearch(long, v); shared {
				links[v] += perEdge
			}
		}
	}
	for v, got := range r.Values {
		if want := coefficient(links[v], g.Degree(v)); got != want {
			return fmt.Errorf("vertex %q has coefficient %g, and should have %g", g.Name(v), got, want)
		}
	}
	return nil
}

// Describe gives the mean.
func (Program) Describe(r *framework.Result[float64]) string {
	sum := 0.0
	for _, value := range r.Values {
		sum += value
	}
	return fmt.Sprintf("mean clustering %.4g", sum/float64(len(r.Values)))
}
