package graphs_test

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

type writtenByNetworkx struct {
	Path                        string
	Directed, DeclaresDirection bool
	Vertices                    int
	Edges                       []struct {
		From, To string
		Weight   float64
	}
}

func TestReadsEveryFormatThatNetworkxWrites(t *testing.T) {
	if exec.Command("python3", "-c", "import networkx").Run() != nil {
		t.Skip("python3 with networkx is not installed")
	}
	var stderr bytes.Buffer
	script := exec.Command("python3", "testdata/networkx_writes.py", t.TempDir())
	script.Stderr = &stderr
	listing, err := script.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	var files []writtenByNetworkx
	if err := json.Unmarshal(listing, &files); err != nil || len(files) == 0 {
		t.Fatalf("the script listed no files: %v", err)
	}
	for _, want := range files {
		t.Run(filepath.Base(want.Path), want.check)
	}
}

func (want writtenByNetworkx) check(t *testing.T) {
	g, err := graphs.Load(want.Path, flags{Directed: want.Directed && !want.DeclaresDirection})
	if err != nil {
		t.Fatal(err)
	}
	if g.NumVertices() != want.Vertices || g.NumEdges() != len(want.Edges) || g.Directed() != want.Directed {
		t.Fatalf("got %d vertices and %d edges, wanted %d and %d: %q", g.NumVertices(), g.NumEdges(), want.Vertices, len(want.Edges), spell(g))
	}
	for _, e := range want.Edges {
		from, hasFrom := g.Index(e.From)
		to, hasTo := g.Index(e.To)
		at, joined := slices.BinarySearch(g.Out(from), uint32(to))
		if !hasFrom || !hasTo || !joined {
			t.Fatalf("%+v is missing from %q", e, spell(g))
		}
		if g.Weighted() && g.OutWeights(from)[at] != e.Weight || !g.Weighted() && e.Weight != 1 {
			t.Errorf("%+v has another weight in %q", e, spell(g))
		}
	}
}
