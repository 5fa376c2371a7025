package engine_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

func testdata(t *testing.T) string {
	t.Helper()
	dir := os.Getenv("SANGUINE_TESTDATA")
	if dir == "" {
		t.Skip("SANGUINE_TESTDATA is not set")
	}
	return dir
}

func countColors(result program.Result) int {
	colors := map[string]bool{}
	values := result.Values()
	for v := range result.Graph().NumVertices() {
		colors[string(values.Append(nil, v))] = true
	}
	return len(colors)
}

// colorEveryWay wants a proper colouring, a replay that agrees, and few more colours than networkx's largest_first.
func colorEveryWay(t *testing.T, g *graphs.Graph, largestFirst int) {
	for _, mode := range []job.Mode{job.Optimistic, job.Sequential} {
		for _, wan := range []string{"", "aws"} {
			t.Run(fmt.Sprintf("%s,wan=%s", mode, wan), func(t *testing.T) {
				t.Parallel()
				e := planJob(t, color.Program{}, program.Input{Graph: g}, job.Settings{Mode: mode, WAN: wan}).overNATS(nil)
				if replayed := e.requireRight(); replayed.Updates != g.NumVertices() {
					t.Errorf("%d updates for %d vertices", replayed.Updates, g.NumVertices())
				}
				if used, allowed := countColors(e.result()), max(largestFirst*5/4, largestFirst+2); used > allowed {
					t.Errorf("%d colours, and at most %d are allowed", used, allowed)
				}
			})
		}
	}
}

func TestColorsSNAPGraphs(t *testing.T) {
	t.Parallel()
	for name, largestFirst := range map[string]int{"facebook_combined.txt": 76, "CA-GrQc.txt": 44, "wiki-Vote.txt.gz": 28} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			colorEveryWay(t, must(graphs.Load(filepath.Join(testdata(t), "snap", name), graphs.ReadOptions{})), largestFirst)
		})
	}
}

func TestColorsThePapersGraph(t *testing.T) {
	t.Parallel()
	if exec.Command("python3", "-c", "import networkx").Run() != nil {
		t.Skip("python3 has no networkx")
	}
	path := filepath.Join(t.TempDir(), "social.edgelist")
	const script = "import networkx as nx, sys; nx.write_edgelist(nx.powerlaw_cluster_graph(50000, 3, 0.1, seed=1), sys.argv[1])"
	if output, err := exec.Command("python3", "-c", script, path).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	colorEveryWay(t, must(graphs.Load(path, graphs.ReadOptions{})), 6)
}

func TestColorsEveryOtherSample(t *testing.T) {
	t.Parallel()
	var paths []string
	for _, pattern := range []string{"dimacs/*", "wild/*", "graphalytics/*/*-input", "graphalytics/*/*.e"} {
		matches := must(filepath.Glob(filepath.Join(testdata(t), pattern)))
		paths = append(paths, matches...)
		if len(matches) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
	}
	for _, path := range paths {
		t.Run(strings.TrimPrefix(path, testdata(t)), func(t *testing.T) {
			var options graphs.ReadOptions
			if strings.HasSuffix(path, "-input") {
				options.Format = "adjlist"
			}
			planJob(t, color.Program{}, program.Input{Graph: must(graphs.Load(path, options))}, job.Settings{}).overNATS(nil).requireRight()
		})
	}
}

func TestEveryStoreSettingAndProfile(t *testing.T) {
	t.Parallel()
	g := must(graphs.PowerLawCluster(3000, 3, 0.1, 1))
	for _, c := range []struct {
		store, wan string
		servers    int
	}{
		{"N3R1W1", "lab50", 0}, {"N3R1W3", "aws", 0}, {"N3R2W2", "", 7}, {"N5R1W1", "lab100", 0},
		{"N5R1W5", "", 0}, {"N5R3W3", "aws", 6}, {"N1R1W1", "", 3}, {"N4R4W1", "", 0},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			settings := job.Settings{Store: must(job.ParseQuorum(c.store)), WAN: c.wan, Servers: c.servers, Batch: 200}
			if settings.Store.Strong() {
				settings.Mode = job.Sequential
			}
			planJob(t, color.Program{}, program.Input{Graph: g}, settings).overNATS(nil).requireRight()
		})
	}
}
