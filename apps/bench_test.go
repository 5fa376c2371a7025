package apps_test

import (
	"testing"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/apps/cdlp"
	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/apps/kcore"
	"github.com/sanguine-graph/sanguine/apps/pagerank"
	"github.com/sanguine-graph/sanguine/apps/wcc"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// BenchmarkApps is for profiles, and shows that allocations do not grow with the edges.
func BenchmarkApps(b *testing.B) {
	g, err := graphs.PowerLawCluster(200_000, 3, 0.1, 1)
	if err != nil {
		b.Fatal(err)
	}
	benchmark(b, "color", g, color.Program{})
	benchmark(b, "bfs", g, bfs.Program{})
	benchmark(b, "wcc", g, wcc.Program{})
	benchmark(b, "pagerank", g, pagerank.Program{Iterations: 10, Damping: 0.85})
	benchmark(b, "cdlp", g, cdlp.Program{Iterations: 2})
	benchmark(b, "kcore", g, kcore.Program{})
}

func benchmark[V any](b *testing.B, name string, g *graphs.Graph, p framework.Program[V]) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, err := framework.Run(b.Context(), g, p); err != nil {
				b.Fatal(err)
			}
		}
	})
}
