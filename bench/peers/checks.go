package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
)

// A check tests a result's text against its graph, and sums it up. None shares code with a contender's algorithm.
type check func(g *graphs.Graph, result string) (summary string, err error)

var checks = map[string]check{
	"color":       ofValues(checkColors),
	"bfs":         ofValues(checkDepths),
	"sssp":        ofValues(checkDistances),
	"wcc":         ofValues(checkComponents),
	"pagerank":    ofValues(checkRanks),
	"kcore":       ofValues(checkCores),
	"lcc":         ofValues(checkClustering),
	"mis":         ofTexts(checkIndependentSet),
	"matching":    ofTexts(checkMatching),
	"communities": ofValues(checkCommunities),
	"scc":         ofValues(checkStrongComponents),
	"msf":         ofEdges(checkForest),
	"maxflow":     ofEdges(checkFlow),
	"load":        checkCounts,
	// The app checks its own values, and fails if they are wrong.
	"stretch": ofValues(func(*graphs.Graph, []float64) (string, error) { return "digests", nil }),
}

// ofValues reads a result that gives each vertex one number.
func ofValues(test func(*graphs.Graph, []float64) (string, error)) check {
	return func(g *graphs.Graph, result string) (string, error) {
		values := slices.Repeat([]float64{math.NaN()}, g.NumVertices())
		for line := range strings.Lines(result) {
			name, text, _ := strings.Cut(strings.TrimSpace(line), "\t")
			v, known := g.Index(name)
			value, err := strconv.ParseFloat(text, 64)
			if !known || err != nil || !math.IsNaN(values[v]) {
				return "", fmt.Errorf("the line %q is not a new vertex and a number", line)
			}
			values[v] = value
		}
		if v := slices.IndexFunc(values, math.IsNaN); v >= 0 {
			return "", fmt.Errorf("vertex %s has no value", g.Name(v))
		}
		return test(g, values)
	}
}

func distinct(values []float64) int { return len(slices.Compact(slices.Sorted(slices.Values(values)))) }

func checkColors(g *graphs.Graph, colors []float64) (string, error) {
	for v, color := range colors {
		if color < 0 || color > float64(g.Degree(v)) {
			return "", fmt.Errorf("vertex %s has colour %g, which no greedy colouring gives it", g.Name(v), color)
		}
	}
	for edge := range g.Edges() {
		if colors[edge.From] == colors[edge.To] {
			return "", fmt.Errorf("neighbours %s and %s share a colour", g.Name(edge.From), g.Name(edge.To))
		}
	}
	return fmt.Sprint(distinct(colors), " colours"), nil
}

// search gives each vertex its depth below the first vertex of its component.
func search(g *graphs.Graph) (depths []float64, components int) {
	depths = slices.Repeat([]float64{-1}, g.NumVertices())
	for root := range depths {
		if depths[root] >= 0 {
			continue
		}
		depths[root] = 0
		components = components + 1
		for queue := []uint32{uint32(root)}; len(queue) > 0; queue = queue[1:] {
			for _, n := range g.Neighbors(int(queue[0])) {
				if depths[n] < 0 {
					depths[n] = depths[queue[0]] + 1
					queue = append(queue, n)
				}
			}
		}
	}
	return depths, components
}

// checkDepths is for a connected graph.
func checkDepths(g *graphs.Graph, depths []float64) (string, error) {
	if want, _ := search(g); !slices.Equal(depths, want) {
		return "", errors.New("the depths are not those from the first vertex")
	}
	return fmt.Sprint("depth ", slices.Max(depths)), nil
}

func checkComponents(g *graphs.Graph, labels []float64) (string, error) {
	for edge := range g.Edges() {
		if labels[edge.From] != labels[edge.To] {
			return "", fmt.Errorf("neighbours %s and %s are in different components", g.Name(edge.From), g.Name(edge.To))
		}
	}
	_, components := search(g)
	if found := distinct(labels); found != components {
		return "", fmt.Errorf("there are %d labels for %d components", found, components)
	}
	return fmt.Sprint("components: ", components), nil
}

// checkRanks tests that one more iteration would move less than the tolerance. Every vertex must have an edge.
func checkRanks(g *graphs.Graph, ranks []float64) (string, error) {
	const damping, tolerance = 0.85, 1e-6
	total := sum(ranks) // under 1 for igraph, which also ranks the numbers that a file skips
	var moved float64
	for v, rank := range ranks {
		next := (1 - damping) * total / float64(len(ranks))
		for _, n := range g.Neighbors(v) {
			next += damping * ranks[n] / float64(g.Degree(int(n)))
		}
		moved += math.Abs(next-rank) / total
	}
	if !(moved < tolerance) {
		return "", fmt.Errorf("one more iteration would move %g of the rank", moved)
	}
	return fmt.Sprintf("residual %.1e", moved), nil
}

func checkCounts(g *graphs.Graph, result string) (string, error) {
	var vertices, edges int
	if _, err := fmt.Sscan(result, &vertices, &edges); err != nil || vertices != g.NumVertices() || edges != g.NumEdges() {
		return "", fmt.Errorf("the counts are %q, and should be %d and %d", result, g.NumVertices(), g.NumEdges())
	}
	return "counts agree", nil
}
