package graphs_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

// readBackScript prints what networkx, or Python's own parsers, find in each file.
const readBackScript = `
import csv, json, sys
import networkx as nx

def strict_json(path):
    def reject(word): raise ValueError(word + " is not JSON")
    return json.load(open(path, encoding="utf-8"), parse_constant=reject)

def rows(path):
    return list(csv.reader(open(path, encoding="utf-8", newline=""), delimiter="," if path.endswith("csv") else "\t"))

def results(pairs):
    g = nx.Graph()
    g.add_nodes_from((name, {"value": value}) for name, value in pairs)
    return g

def table(path):
    header, *body = rows(path)
    g = nx.DiGraph() if "type" in header else nx.Graph()
    g.add_edges_from((row[0], row[1], dict(zip(header[2:], row[2:]))) for row in body)
    return g

def read(path):
    kind = nx.DiGraph if "-directed" in path else nx.Graph
    return {
        "graphml": nx.read_graphml, "gexf": nx.read_gexf, "gml": nx.read_gml, "net": nx.read_pajek,
        "nodelink.json": lambda p: nx.node_link_graph(strict_json(p), edges="edges"),
        "edgelist": lambda p: nx.read_weighted_edgelist(p, create_using=kind),
        "adjlist": lambda p: nx.read_adjlist(p, create_using=kind),
        "csv": table, "tsv": table,
        "results.json": lambda p: results(strict_json(p).items()),
        "results.csv": lambda p: results(rows(p)[1:]),
        "results.tsv": lambda p: results(rows(p)),
    }[path.split(".", 1)[1]](path)

json.dump([{
    "Directed": g.is_directed(),
    "Names": list(g),
    "Values": [str(value) for _, value in g.nodes(data="value")],
    "Edges": [[u, v, str(weight)] for u, v, weight in g.edges(data="weight", default=1)],
} for g in map(read, sys.argv[1:])], sys.stdout)
`

// A foreignReading is what another tool found in a file.
type foreignReading struct {
	Directed      bool
	Names, Values []string
	Edges         [][3]string
}

func (r foreignReading) graph(t *testing.T) *graphs.Graph {
	b := graphs.NewBuilder(r.Directed)
	for _, name := range r.Names {
		b.AddVertex(name)
	}
	for _, e := range r.Edges {
		weight, err := strconv.ParseFloat(e[2], 64)
		if err != nil {
			t.Fatal(err)
		}
		b.AddWeightedEdge(b.AddVertex(e[0]), b.AddVertex(e[1]), weight)
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// awkwardPath is a weighted path through all the awkward names that a format takes unchanged.
func awkwardPath(t *testing.T, file string, directed bool, values *graphs.Values) *graphs.Graph {
	names := slices.DeleteFunc(slices.Clone(awkwardNames), func(name string) bool {
		changed := strings.HasSuffix(file, "csv") && name == "=1+1" || strings.HasSuffix(file, "dot") && name == "%percent"
		return changed || graphs.CheckSave(file, pathThrough(t, false, []string{"first", name}), graphs.WriteOptions{Values: values}) != nil
	})
	if len(names) < 15 {
		t.Fatalf("%s takes only the names %q", file, names)
	}
	return pathThrough(t, directed, append(names, "alone"), 1, -2.5, 1e-9, 1e300, 0, math.Inf(1), 1.0/3)
}

// sameValue allows for each format's spelling: True or 1 for true, inf for Infinity.
func sameValue(kind graphs.ValueKind, got, want string) bool {
	switch kind {
	case graphs.FloatValues:
		x, err := strconv.ParseFloat(got, 64)
		y, _ := strconv.ParseFloat(want, 64)
		return err == nil && (x == y || math.IsNaN(x) && math.IsNaN(y))
	case graphs.BoolValues:
		truth, err := strconv.ParseBool(got)
		return err == nil && strconv.FormatBool(truth) == want
	}
	return got == want
}

func TestNetworkxReadsWhatWeWrite(t *testing.T) {
	if exec.Command("python3", "-c", "import networkx").Run() != nil {
		t.Skip("python3 with networkx is missing")
	}
	t.Chdir(t.TempDir())
	type written struct {
		graph  *graphs.Graph
		values *graphs.Values
		notes  string
	}
	var files []string
	var cases []written
	save := func(extension string, directed bool, values *graphs.Values) {
		file := fmt.Sprintf("%d-%s.%s", len(files), map[bool]string{true: "directed", false: "undirected"}[directed], extension)
		g := awkwardPath(t, file, directed, values)
		notes, err := graphs.Save(file, g, graphs.WriteOptions{Values: values})
		if err != nil {
			t.Fatal(err)
		}
		files, cases = append(files, file), append(cases, written{g, values, strings.Join(notes, "\n")})
	}
	for _, extension := range []string{"graphml", "gexf", "gml", "nodelink.json", "edgelist", "adjlist", "csv", "tsv", "net"} {
		save(extension, false, nil)
		save(extension, true, nil)
	}
	for _, extension := range []string{"graphml", "gexf", "gml", "nodelink.json", "results.json", "results.csv", "results.tsv"} {
		save(extension, false, cycledValues(graphs.IntegerValues, "0", "-12", "9223372036854775807"))
		save(extension, false, cycledValues(graphs.FloatValues, "3", "0.1", "1e-07", "1e+21", "Infinity", "-Infinity", "+Inf", "NaN"))
		save(extension, false, cycledValues(graphs.BoolValues, "true", "false"))
		save(extension, false, cycledValues(graphs.TextValues, "007", "<b>\"é\" &amp;\tco\n", "a,b"))
	}

	for i, r := range readWithPython(t, files) {
		c := cases[i]
		file := files[i]
		if c.values != nil && len(r.Names) != c.graph.NumVertices() {
			t.Fatalf("%s has the vertices %q", file, r.Names)
		}
		for v := 0; c.values != nil && v < len(r.Names); v++ {
			if want := string(c.values.Append(nil, v)); r.Names[v] != c.graph.Name(v) || !sameValue(c.values.Kind, r.Values[v], want) {
				t.Errorf("%s: %q is %q; want %q to be %q", file, r.Names[v], r.Values[v], c.graph.Name(v), want)
			}
		}
		want := outline(c.graph, !strings.Contains(c.notes, "without edges"), !strings.Contains(c.notes, "leaves out weights"))
		if got := outline(r.graph(t), true, true); !strings.Contains(file, "results") && !slices.Equal(got, want) {
			t.Errorf("%s was read as\n%v, not\n%v", file, got, want)
		}
	}
}

func readWithPython(t *testing.T, files []string) (readings []foreignReading) {
	var stderr bytes.Buffer
	python := exec.Command("python3", append([]string{"-c", readBackScript}, files...)...)
	python.Stderr = &stderr
	out, err := python.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, &stderr)
	}
	if err := json.Unmarshal(out, &readings); err != nil || len(readings) != len(files) {
		t.Fatalf("%d readings of %d files: %v", len(readings), len(files), err)
	}
	return readings
}

// networkx leaves DOT to Graphviz, so this test asks Graphviz.
func TestGraphvizReadsOurDOT(t *testing.T) {
	if _, err := exec.LookPath("gvpr"); err != nil {
		t.Skip("Graphviz is missing")
	}
	const program = `BEG_G { printf("%d~", isDirect($G)) }
		N { printf("N^%s^%s~", $.name, $.value) }
		E { printf("E^%s^%s^%s~", $.tail.name, $.head.name, aget($, "weight")) }`
	for _, directed := range []bool{false, true} {
		file := filepath.Join(t.TempDir(), "g.dot")
		values := cycledValues(graphs.TextValues, `a "b"`)
		g := awkwardPath(t, file, directed, values)
		if _, err := graphs.Save(file, g, graphs.WriteOptions{Values: values}); err != nil {
			t.Fatal(err)
		}
		out, err := exec.Command("gvpr", program, file).Output()
		if err != nil {
			t.Fatal(err)
		}
		r := foreignReading{Directed: bytes.HasPrefix(out, []byte("1"))}
		for record := range strings.SplitSeq(string(out), "~") {
			switch fields := strings.Split(record, "^"); {
			case fields[0] == "N" && fields[2] == `a "b"`:
				r.Names = append(r.Names, fields[1])
			case fields[0] == "E":
				r.Edges = append(r.Edges, [3]string(fields[1:]))
			}
		}
		if got, want := outline(r.graph(t), true, true), outline(g, true, true); !slices.Equal(got, want) {
			t.Errorf("read as\n%v, not\n%v", got, want)
		}
	}
}
