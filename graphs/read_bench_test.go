package graphs_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/graphs"
)

const benchVertices = 500_000

// powerLawEdgeList writes three edges a vertex, by preferential attachment, in
// the order that networkx writes them: all the edges of vertex 0 come first.
func powerLawEdgeList(b *testing.B, vertices int, line string) string {
	random := rand.New(rand.NewPCG(1, 1))
	later := make([][]uint32, vertices)
	ends := []uint32{0, 1, 2}
	for v := 3; v < vertices; v++ {
		for range 3 {
			u := ends[random.IntN(len(ends))]
			later[u] = append(later[u], uint32(v))
			ends = append(ends, u)
		}
		ends = append(ends, uint32(v), uint32(v), uint32(v))
	}
	var text bytes.Buffer
	for u, row := range later {
		for _, v := range row {
			fmt.Fprintf(&text, line, u, v)
		}
	}
	path := filepath.Join(b.TempDir(), "power-law.edgelist")
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		b.Fatal(err)
	}
	return path
}

// timeLoad returns the time and the bytes allocated for one Load.
func timeLoad(b *testing.B, path string, vertices int) (time.Duration, uint64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	g, err := graphs.Load(path, graphs.ReadOptions{})
	elapsed := time.Since(start)
	if err != nil || g.NumVertices() != vertices {
		b.Fatalf("wanted %d vertices: %v", vertices, err)
	}
	runtime.ReadMemStats(&after)
	return elapsed, after.TotalAlloc - before.TotalAlloc
}

// BenchmarkLoad loads 1.5 million edges in each common shape of line.
func BenchmarkLoad(b *testing.B) {
	for _, shape := range []struct{ name, line string }{
		{"plain", "%d %d\n"},
		{"dicts", "%d %d {}\n"},
		{"crlf", "%d\t%d\r\n"},
		{"weighted", "%d %d 0.125\n"},
		{"weighted-dicts", "%d %d {'weight': 0.125}\n"},
		{"sparse-numbers", "%d000000000007 %d000000000007\n"},
		{"text", "user%d user%d\n"},
	} {
		b.Run(shape.name, func(b *testing.B) {
			path := powerLawEdgeList(b, benchVertices, shape.line)
			b.ReportAllocs()
			for b.Loop() {
				timeLoad(b, path, benchVertices)
			}
		})
	}
}

// BenchmarkLoadScaling reports what ten times the edges cost, as ratios.
func BenchmarkLoadScaling(b *testing.B) {
	sizes := [2]int{benchVertices, 10 * benchVertices}
	var paths [2]string
	for i, vertices := range sizes {
		paths[i] = powerLawEdgeList(b, vertices, "%d %d {}\n")
	}
	fastest := [2]time.Duration{time.Hour, time.Hour}
	allocated := [2]uint64{}
	for b.Loop() {
		for i, vertices := range sizes {
			debug.FreeOSMemory() // each load pays for its pages, as in a new process
			elapsed, bytes := timeLoad(b, paths[i], vertices)
			fastest[i] = min(fastest[i], elapsed)
			allocated[i] = bytes
		}
	}
	b.ReportMetric(fastest[0].Seconds(), "small-s")
	b.ReportMetric(fastest[1].Seconds()/fastest[0].Seconds(), "time-ratio")
	b.ReportMetric(float64(allocated[1])/float64(allocated[0]), "memory-ratio")
}
