package sssp

import (
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check tests that no edge is a shortcut, and that each finite distance is that of a path from the source.
func (p Program) Check(r *framework.Result[float64]) error {
	g := r.Graph
	source := 0
	if p.Source != "" {
		source, _ = g.Index(p.Source)
	}
	if r.Values[source] != 0 {
		return fmt.Errorf("the source %q is at distance %g", g.Name(source), r.Values[source])
	}
	// An edge from a nearer vertex explains a distance, since a chain of such edges cannot loop.
	explained := make([]bool, len(r.Values))
	err := r.EachVertex(func(v int) error {
		distance := r.Values[v]
		explained[v] = v == source || math.IsInf(distance, 1)
		weights := g.InWeights(v)
		for i, from := range g.In(v) {
			through := r.Values[from] + weightAt(weights, i)
			if through < distance {
				return fmt.Errorf("vertex %q is at distance %g, but at %g through %q", g.Name(v), distance, through, g.Name(int(from)))
			}
			if through == distance && r.Values[from] < distance {
				explained[v] = true
			}
		}
		return nil
	})
	if err != nil || !slices.Contains(explained, false) {
		return err
	}
	return checkTies(r, explained)
}

// checkTies explains the other distances, by edges that add nothing to an explained one.
func checkTies(r *framework.Result[float64], explained []bool) error {
	g := r.Graph
	var queue []int
	for v := range explained {
		if explained[v] {
			queue = append(queue, v)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for i, to := range g.Out(from) {
			if !explained[to] && r.Values[from]+weightAt(g.OutWeights(from), i) == r.Values[to] {
				explained[to] = true
				queue = append(queue, int(to))
			}
		}
	}
	if v := slices.Index(explained, false); v >= 0 {
		return fmt.Errorf("vertex %q is at distance %g, which no path has", g.Name(v), r.Values[v])
	}
	return nil
}

func weightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}

// Describe counts the vertices that were reached.
func (Program) Describe(r *framework.Result[float64]) string {
	reached := 0
	farthest := 0.0
	for _, distance := range r.Values {
		if !math.IsInf(distance, 1) {
			reached++
			farthest = max(farthest, distance)
		}
	}
	return fmt.Sprintf("%d reached, to distance %.6g", reached, farthest)
}
