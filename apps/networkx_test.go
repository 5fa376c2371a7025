package apps_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/apps/kcore"
	"github.com/sanguine-graph/sanguine/apps/lcc"
	"github.com/sanguine-graph/sanguine/apps/pagerank"
	"github.com/sanguine-graph/sanguine/apps/sssp"
	"github.com/sanguine-graph/sanguine/apps/wcc"
	"github.com/sanguine-graph/sanguine/graphs"
)

func TestAgreesWithNetworkx(t *testing.T) {
	if exec.Command("python3", "-c", "import networkx").Run() != nil {
		t.Skip("python3 with networkx is missing")
	}
	together(t, func(s *sideBySide) {
		for file, directed := range map[string]bool{"facebook_combined.txt": false, "CA-GrQc.txt": false, "wiki-Vote.txt.gz": true} {
			s.run(file, func(t *testing.T) {
				path := dataFile(t, "snap", file)
				dir := t.TempDir()
				g := must(graphs.Load(path, graphs.ReadOptions{Directed: directed, Undirected: !directed}))
				source := g.Name(0)
				if out, err := exec.Command("python3", "testdata/networkx_results.py", path, strconv.FormatBool(directed), source, dir).CombinedOutput(); err != nil {
					t.Fatalf("%v: %s", err, out)
				}
				reference := func(app string) string { return string(must(os.ReadFile(filepath.Join(dir, app)))) }
				compare(t, run(t, g, bfs.Program{Source: source}), reference("bfs"), exactly)
				compare(t, run(t, weighted(g), sssp.Program{Source: source}), reference("sssp"), closely)
				compare(t, run(t, g, kcore.Program{}), reference("kcore"), exactly)
				compare(t, run(t, g, wcc.Program{}), reference("wcc"), samePartition())
				compare(t, run(t, g, pagerank.Program{Damping: 0.5, Tolerance: 1e-8}), reference("pagerank"), closely)
				if clustering := run(t, g, lcc.Program{}); !directed {
					compare(t, clustering, reference("lcc"), closely)
				}
			})
		}
	})
}

// weighted gives g the weights that the script does, a tenth of which are zero.
func weighted(g *graphs.Graph) *graphs.Graph {
	b := graphs.NewBuilder(g.Directed())
	for v := range g.NumVertices() {
		b.AddVertex(g.Name(v))
	}
	for e := range g.Edges() {
		sum := must(strconv.Atoi(g.Name(e.From))) + must(strconv.Atoi(g.Name(e.To)))
		b.AddWeightedEdge(e.From, e.To, float64(sum%10)/4)
	}
	return must(b.Build())
}
