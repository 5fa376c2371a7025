package picture

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

const (
	maxHubs = 12
	// hubDegree is a hub's least degree, as a multiple of the mean.
	hubDegree = 2
)

// hubsOf returns the vertices that stand out by their degree, the busiest first.
func hubsOf(g *graphs.Graph) (hubs []int) {
	ends := 0
	for v := range g.NumVertices() {
		ends += g.Degree(v)
	}
	for v := range g.NumVertices() {
		if g.Degree(v)*g.NumVertices() > hubDegree*ends {
			hubs = append(hubs, v)
		}
	}
	slices.SortStableFunc(hubs, func(a, b int) int { return cmp.Compare(g.Degree(b), g.Degree(a)) })
	return slices.Clone(hubs[:min(maxHubs, len(hubs))])
}
