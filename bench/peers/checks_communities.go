package main

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/graphs"
)

// checkCommunities tests that each community is connected, and gives the modularity of an unweighted graph.
func checkCommunities(g *graphs.Graph, labels []float64) (string, error) {
	inner := graphs.FilterEdges(g, func(e graphs.Edge) bool { return labels[e.From] == labels[e.To] })
	_, pieces := search(inner)
	if found := distinct(labels); found != pieces {
		return "", fmt.Errorf("the %d communities are in %d pieces", found, pieces)
	}
	shares := map[float64]float64{}
	for v, label := range labels {
		shares[label] += float64(g.Degree(v)) / float64(2*g.NumEdges())
	}
	modularity := float64(inner.NumEdges()) / float64(g.NumEdges())
	for _, share := range shares {
		modularity -= share * share
	}
	return fmt.Sprintf("modularity %.4f", modularity), nil
}
