package engine_test

import (
	"testing"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// BenchmarkColor is for profiles; 'make bench' gives the ratios.
func BenchmarkColor(b *testing.B) {
	g, err := graphs.PowerLawCluster(500_000, 3, 0.1, 1)
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := framework.Run(b.Context(), g, color.Program{}); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkColorAcrossRegions shows what a small task costs.
func BenchmarkColorAcrossRegions(b *testing.B) {
	g, err := graphs.PowerLawCluster(50_000, 3, 0.1, 1)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := framework.Run(b.Context(), g, color.Program{}, framework.WithWAN("aws"), framework.WithBatch(100)); err != nil {
			b.Fatal(err)
		}
	}
}
