package main

import (
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

// In a clique every worker is every other's rival.
func TestACliqueGetsDistinctColours(t *testing.T) {
	g, err := graphs.ErdosRenyi(workers, 1, 0)
	if err != nil {
		t.Fatal(err)
	}
	colors, err := colorGraph(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	for edge := range g.Edges() {
		if colors[edge.From] == colors[edge.To] {
			t.Fatalf("vertices %d and %d share a colour: %v", edge.From, edge.To, colors)
		}
	}
}
