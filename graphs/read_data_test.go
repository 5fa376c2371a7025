package graphs_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

// sourceRows returns the rows of the tables in SOURCES.md, keyed by heading.
func sourceRows(t *testing.T, dir string) []map[string]string {
	text, err := os.ReadFile(filepath.Join(dir, "SOURCES.md"))
	if err != nil {
		t.Fatal(err)
	}
	var headings []string
	var rows []map[string]string
	for line := range strings.Lines(string(text)) {
		cells := strings.Split(strings.Trim(line, "| \n"), " | ")
		switch {
		case !strings.HasPrefix(line, "|"):
			headings = nil
		case headings == nil:
			headings = cells
		case cells[0] != "---":
			row := map[string]string{}
			for i, cell := range cells {
				row[headings[i]] = cell
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func TestRealGraphsLoadWithTheirPublishedCounts(t *testing.T) {
	dir := os.Getenv("SANGUINE_TESTDATA")
	if dir == "" {
		t.Skip("SANGUINE_TESTDATA is not set")
	}
	loaded := map[string]bool{}
	for _, row := range sourceRows(t, dir) {
		if row["vertices"] == "" || row["students"] != "" { // an exam list is no graph file
			continue
		}
		name := strings.Split(row["file"]+row["input"], "`")[1]
		o := graphs.ReadOptions{}
		if row["input"] != "" {
			name = "graphalytics/" + name
		}
		o.Source = strings.Trim(row["source column"], "`")
		o.Target = strings.Trim(row["target column"], "`")
		o.Weight = strings.Trim(row["weight column"], "`")
		o.Bipartite = row["users"] != ""
		o.Undirected = row["input"] == ""
		if loaded[name] {
			continue
		}
		loaded[name] = true
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(dir, name)
			if strings.HasSuffix(name, "-input") {
				if _, err := graphs.Load(path, o); err == nil || !strings.Contains(err.Error(), "--format adjlist") {
					t.Errorf("without a format, got %v; wanted advice to pass --format adjlist", err)
				}
				o.Format = "adjlist"
			}
			g, err := graphs.Load(path, o)
			if err != nil {
				t.Fatal(err)
			}
			compareCounts(t, g, row)
			if row["input"] == "" && !strings.HasSuffix(name, "/") {
				readWithoutName(t, path, o, row)
			}
		})
	}
	if len(loaded) < 47 {
		t.Errorf("SOURCES.md gave only %d graphs", len(loaded))
	}
}

func readWithoutName(t *testing.T, path string, o graphs.ReadOptions, row map[string]string) {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	g, err := graphs.Read(file, "standard input", o)
	if err != nil {
		t.Fatal(err)
	}
	compareCounts(t, g, row)
}

func compareCounts(t *testing.T, g *graphs.Graph, row map[string]string) {
	t.Helper()
	maxDegree := 0
	records := g.NumEdges() + g.Source().MergedEdges + g.Source().SelfLoops
	for v := range g.NumVertices() {
		maxDegree = max(maxDegree, g.Degree(v))
	}
	if g.Source().Format == "metis" {
		records *= 2
	}
	for heading, got := range map[string]int{
		"vertices": g.NumVertices(), "edges": g.NumEdges(), "records": records,
		"self-loop records": g.Source().SelfLoops, "max degree": maxDegree,
		"components": graphs.Summarize(g).Components,
	} {
		if want := row[heading]; want != "" && want != strconv.Itoa(got) {
			t.Errorf("%s: got %d, wanted %s", heading, got, want)
		}
	}
}
