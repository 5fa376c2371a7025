package communities

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Check tests what Leiden guarantees: each community is connected, and no two would be better as one.
func (p Program) Check(r *framework.Result[int]) error {
	for v, label := range r.Values {
		if label < 0 || label >= len(r.Values) {
			return fmt.Errorf("vertex %q has the label %d, which is no community's", r.Graph.Name(v), label)
		}
	}
	g, err := undirected(r.Graph)
	if err != nil {
		return err
	}
	if err := checkConnected(g, r.Values); err != nil {
		return err
	}
	return p.checkSeparate(g, r.Values)
}

// checkConnected searches each community from its first vertex, which must reach all the others.
func checkConnected(g *graphs.Graph, labels []int) error {
	reached := make([]bool, len(labels))
	searched := make([]bool, len(labels)) // by label
	var queue []uint32
	for first, label := range labels {
		if reached[first] {
			continue
		}
		if searched[label] {
			return fmt.Errorf("community %d is not connected: no path within it joins %q and %q",
				label, g.Name(slices.Index(labels, label)), g.Name(first))
		}
		searched[label] = true
		reached[first] = true
		queue = append(queue[:0], uint32(first))
		for next := 0; next < len(queue); next++ {
			for _, n := range g.Neighbors(int(queue[next])) {
				if labels[n] == label && !reached[n] {
					reached[n] = true
					queue = append(queue, n)
				}
			}
		}
	}
	return nil
}

func (p Program) checkSeparate(g *graphs.Graph, labels []int) error {
	between, into, err := graphs.Contract(g, labels)
	if err != nil {
		return err
	}
	strengths := make([]float64, between.NumVertices())
	for v, strength := range strengthsOf(g) {
		strengths[into[v]] += strength
	}
	total := sum(strengths)
	for e := range between.Edges() {
		gain := e.Weight/total - p.Resolution*(strengths[e.From]/total)*(strengths[e.To]/total)
		if gain > 2*rounding*max(1, p.Resolution) {
			return fmt.Errorf("the communities of %q and %q would have a higher modularity as one", between.Name(e.From), between.Name(e.To))
		}
	}
	return nil
}

// Describe counts the communities, and gives their modularity at the resolution.
func (p Program) Describe(r *framework.Result[int]) string {
	g, err := undirected(r.Graph)
	if err != nil {
		return err.Error()
	}
	q := modularity(g, r.Values, p.Resolution)
	count := slices.Max(r.Values) + 1
	if count == 1 {
		return fmt.Sprintf("1 community, modularity %.4f", q)
	}
	return fmt.Sprintf("%d communities, modularity %.4f", count, q)
}
