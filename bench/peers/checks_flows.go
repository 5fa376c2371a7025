package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
)

// ofEdges reads a result that gives some of the graph's edges a number, which becomes their weight.
func ofEdges(test func(*graphs.Graph, []graphs.Edge) (string, error)) check {
	return func(g *graphs.Graph, result string) (string, error) {
		var edges []graphs.Edge
		for line := range strings.Lines(result) {
			var from, to string
			var value float64
			_, err := fmt.Sscan(line, &from, &to, &value)
			source, sourceKnown := g.Index(from)
			target, targetKnown := g.Index(to)
			if err != nil || !sourceKnown || !targetKnown || !slices.Contains(g.Out(source), uint32(target)) {
				return "", fmt.Errorf("the line %q is not an edge and a number", line)
			}
			edges = append(edges, graphs.Edge{From: source, To: target, Weight: value})
		}
		return test(g, edges)
	}
}

func weightOf(g *graphs.Graph, edge graphs.Edge) float64 {
	return g.OutWeights(edge.From)[slices.Index(g.Out(edge.From), uint32(edge.To))]
}

// reached marks what a walk from some vertices comes to, by the arcs that are open.
func reached(vertices int, queue []int, open func(v int) []uint32) []bool {
	seen := make([]bool, vertices)
	for _, v := range queue {
		seen[v] = true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, next := range open(queue[0]) {
			if !seen[next] {
				seen[next] = true
				queue = append(queue, int(next))
			}
		}
	}
	return seen
}

// checkStrongComponents tests that one vertex of each label reaches the others both ways, and that no cycle joins labels.
func checkStrongComponents(g *graphs.Graph, labels []float64) (string, error) {
	condensed, into, err := graphs.Contract(g, labels)
	if err != nil {
		return "", err
	}
	members := make([]int, condensed.NumVertices())
	for v, component := range into {
		members[component] = v
	}
	inner := graphs.FilterEdges(g, func(e graphs.Edge) bool { return into[e.From] == into[e.To] })
	for _, direction := range []func(int) []uint32{inner.Out, inner.In} {
		if v := slices.Index(reached(len(labels), slices.Clone(members), direction), false); v >= 0 {
			return "", fmt.Errorf("the component of vertex %s is not strongly connected", g.Name(v))
		}
	}
	if !acyclic(condensed) {
		return "", errors.New("a cycle runs through several components")
	}
	return fmt.Sprint("components: ", len(members)), nil
}

func acyclic(g *graphs.Graph) bool {
	waiting := make([]int, g.NumVertices())
	var sorted []uint32
	for v := range waiting {
		waiting[v] = len(g.In(v))
		if waiting[v] == 0 {
			sorted = append(sorted, uint32(v))
		}
	}
	for i := 0; i < len(sorted); i++ {
		for _, next := range g.Out(int(sorted[i])) {
			waiting[next]--
			if waiting[next] == 0 {
				sorted = append(sorted, next)
			}
		}
	}
	return len(sorted) == len(waiting)
}

// checkForest compares with Kruskal's algorithm. The weights must be whole, so that sums are exact.
func checkForest(g *graphs.Graph, forest []graphs.Edge) (string, error) {
	for i, edge := range forest {
		forest[i].Weight = weightOf(g, edge)
	}
	size, weight := kruskal(g.NumVertices(), forest)
	wantSize, wantWeight := kruskal(g.NumVertices(), slices.Collect(g.Edges()))
	if len(forest) != size || size != wantSize || weight != wantWeight {
		return "", fmt.Errorf("%d edges weigh %g, and a least forest's %d weigh %g", len(forest), weight, wantSize, wantWeight)
	}
	return fmt.Sprintf("weight %.0f", weight), nil
}

func kruskal(vertices int, edges []graphs.Edge) (size int, weight float64) {
	parents := slices.Repeat([]int{-1}, vertices)
	var root func(v int) int
	root = func(v int) int {
		if parents[v] < 0 {
			return v
		}
		parents[v] = root(parents[v])
		return parents[v]
	}
	slices.SortFunc(edges, func(a, b graphs.Edge) int { return cmp.Compare(a.Weight, b.Weight) })
	for _, edge := range edges {
		if root(edge.From) != root(edge.To) {
			parents[root(edge.From)] = root(edge.To)
			size++
			weight += edge.Weight
		}
	}
	return size, weight
}

// checkFlow tests that a flow of whole numbers is feasible, and leaves no path with room from the source to the sink.
func checkFlow(g *graphs.Graph, flows []graphs.Edge) (string, error) {
	source, sink, _ := g.Terminals()
	if len(flows) != g.NumEdges() {
		return "", fmt.Errorf("there are %d flows for %d arcs", len(flows), g.NumEdges())
	}
	gained := make([]float64, g.NumVertices())
	residual := make([][]uint32, g.NumVertices())
	for _, flow := range flows {
		capacity := weightOf(g, flow)
		if flow.Weight < 0 || flow.Weight > capacity {
			return "", fmt.Errorf("the flow from %s to %s does not fit", g.Name(flow.From), g.Name(flow.To))
		}
		gained[flow.From] -= flow.Weight
		gained[flow.To] += flow.Weight
		if flow.Weight < capacity {
			residual[flow.From] = append(residual[flow.From], uint32(flow.To))
		}
		if flow.Weight > 0 {
			residual[flow.To] = append(residual[flow.To], uint32(flow.From))
		}
	}
	for v, gain := range gained {
		if gain != 0 && v != source && v != sink {
			return "", fmt.Errorf("vertex %s gains %g", g.Name(v), gain)
		}
	}
	if reached(len(gained), []int{source}, func(v int) []uint32 { return residual[v] })[sink] {
		return "", errors.New("more could flow")
	}
	return fmt.Sprint("a flow of ", gained[sink]), nil
}
