package communities

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

// modularity is the share of the weight that lies within communities, less what chance would put there.
// The graph is undirected, and the labels are less than its size.
func modularity(g *graphs.Graph, labels []int, resolution float64) float64 {
	strengths := make([]float64, len(labels))
	inside := 0.0
	for e := range g.Edges() {
		strengths[labels[e.From]] += e.Weight
		strengths[labels[e.To]] += e.Weight
		if labels[e.From] == labels[e.To] {
			inside += 2 * e.Weight
		}
	}
	total := sum(strengths)
	if total == 0 {
		return 0
	}
	q := inside / total
	for _, strength := range strengths {
		share := strength / total
		q -= resolution * share * share
	}
	return q
}

// undirected makes one edge of two opposite arcs. Their weights add up, if the graph has weights.
func undirected(g *graphs.Graph) (*graphs.Graph, error) {
	if !g.Directed() {
		return g, nil
	}
	b := graphs.NewBuilder(false)
	for v := range g.NumVertices() {
		b.AddVertex(g.Name(v))
	}
	if g.Weighted() {
		b.MergeRepeated("sum")
	}
	for e := range g.Edges() {
		addEdge(b, e, g.Weighted())
	}
	return b.Build()
}

func addEdge(b *graphs.Builder, e graphs.Edge, weighted bool) {
	if weighted {
		b.AddWeightedEdge(e.From, e.To, e.Weight)
	} else {
		b.AddEdge(e.From, e.To)
	}
}

// strengthsOf returns the weight of each vertex's edges.
func strengthsOf(g *graphs.Graph) []float64 {
	strengths := make([]float64, g.NumVertices())
	for v := range strengths {
		strengths[v] = float64(g.Degree(v))
		if g.Weighted() {
			strengths[v] = sum(g.OutWeights(v))
		}
	}
	return strengths
}

// bySize numbers the communities from 0, largest first.
func bySize(labels []int) []int {
	sizes := make([]int, slices.Max(labels)+1)
	var used []int
	for _, label := range labels {
		if sizes[label] == 0 {
			used = append(used, label)
		}
		sizes[label]++
	}
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	numbers := make([]int, len(sizes))
	for number, label := range used {
		numbers[label] = number
	}
	numbered := make([]int, len(labels))
	for v, label := range labels {
		numbered[v] = numbers[label]
	}
	return numbered
}

func identity(size int) []int {
	numbers := make([]int, size)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
