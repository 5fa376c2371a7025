package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

// checkDistances tests that each vertex is as far as its best way in. That is a proof where weights are positive.
func checkDistances(g *graphs.Graph, distances []float64) (string, error) {
	for v, distance := range distances {
		want := math.Inf(1)
		if v == 0 {
			want = 0
		}
		for i, from := range g.In(v) {
			want = min(want, distances[from]+g.InWeights(v)[i])
		}
		if distance != want {
			return "", fmt.Errorf("vertex %s is at %g, and should be at %g", g.Name(v), distance, want)
		}
	}
	reached := slices.DeleteFunc(distances, func(distance float64) bool { return math.IsInf(distance, 1) })
	return fmt.Sprint("farthest ", slices.Max(reached)), nil
}

// checkCores peels the graph, for each k in turn, of the vertices that have at most k neighbours left.
func checkCores(g *graphs.Graph, cores []float64) (string, error) {
	degrees := make([]int, len(cores))
	for v := range degrees {
		degrees[v] = g.Degree(v)
	}
	for k, left := 0, len(cores); left > 0; k++ {
		var shell []int
		for v, degree := range degrees {
			if degree == k {
				shell = append(shell, v)
			}
		}
		for i := 0; i < len(shell); i++ {
			v := shell[i]
			if cores[v] != float64(k) {
				return "", fmt.Errorf("vertex %s has core number %g, and should have %d", g.Name(v), cores[v], k)
			}
			for _, n := range g.Neighbors(v) {
				degrees[n]--
				if degrees[n] == k {
					shell = append(shell, int(n))
				}
			}
		}
		left -= len(shell)
	}
	return fmt.Sprintf("a %g-core", slices.Max(cores)), nil
}

// checkClustering counts the triangles at evenly spaced vertices. The mean lets a reader compare the rest.
func checkClustering(g *graphs.Graph, coefficients []float64) (string, error) {
	const samples, rounding = 2000, 1e-12
	neighborOf := slices.Repeat([]int{-1}, len(coefficients))
	for v := 0; v < len(coefficients); v += 1 + len(coefficients)/samples {
		for _, n := range g.Neighbors(v) {
			neighborOf[n] = v
		}
		links := 0
		for _, n := range g.Neighbors(v) {
			for _, far := range g.Neighbors(int(n)) {
				if neighborOf[far] == v {
					links++
				}
			}
		}
		want := float64(links) / float64(max(1, g.Degree(v)*(g.Degree(v)-1)))
		if math.Abs(coefficients[v]-want) > rounding {
			return "", fmt.Errorf("vertex %s has coefficient %g, and should have %g", g.Name(v), coefficients[v], want)
		}
	}
	return fmt.Sprintf("mean %.9f", sum(coefficients)/float64(len(coefficients))), nil
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
