package lcc

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// checkBudget bounds the edges times the mean degree, which is roughly what it costs to count again.
const checkBudget = 4e6

// checkEvery is 1 if every vertex is checked, 2 if every other is, and so on.
func checkEvery(g *graphs.Graph) int {
	edges := float64(g.NumEdges())
	meanDegree := 2 * edges / float64(g.NumVertices())
	return 1 + int(edges*meanDegree/checkBudget)
}

// Check counts again by the definition, in a large graph at evenly spaced vertices only.
func (Program) Check(r *framework.Result[float64]) error {
	g := r.Graph
	every := checkEvery(g)
	return r.EachVertex(func(v int) error {
		if v%every != 0 {
			return nil
		}
		links := 0
		for _, n := range g.Neighbors(v) {
			links += shared(g.Neighbors(v), g.Out(int(n)))
		}
		want := coefficient(links, g.Degree(v))
		if r.Values[v] != want {
			return fmt.Errorf("vertex %q has coefficient %g, and should have %g", g.Name(v), r.Values[v], want)
		}
		return nil
	})
}

// shared counts the IDs that two sorted lists both have.
func shared(a, b []uint32) (count int) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for _, id := range a {
		if _, found := slices.BinarySearch(b, id); found {
			count++
		}
	}
	return count
}

// Describe gives the mean, and says so if the check was of a sample.
func (Program) Describe(r *framework.Result[float64]) string {
	sum := 0.0
	for _, value := range r.Values {
		sum += value
	}
	text := fmt.Sprintf("mean clustering %.4g", sum/float64(len(r.Values)))
	if every := checkEvery(r.Graph); every > 1 {
		text += fmt.Sprintf("; the check samples 1 vertex in %d", every)
	}
	return text
}
