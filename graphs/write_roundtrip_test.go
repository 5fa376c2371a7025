package graphs_test

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sanguine-graph/sanguine/graphs"
)

// outline lists a graph's facts in an order that does not depend on its vertices'.
func outline(g *graphs.Graph, isolated, weights bool) []string {
	facts := []string{fmt.Sprint("directed: ", g.Directed() && g.NumEdges() > 0)}
	for v := range g.NumVertices() {
		if isolated || g.Degree(v) > 0 {
			facts = append(facts, strconv.Quote(g.Name(v)))
		}
	}
	for e := range g.Edges() {
		ends := []string{g.Name(e.From), g.Name(e.To)}
		if !g.Directed() {
			slices.Sort(ends)
		}
		if !weights {
			e.Weight = 1
		}
		facts = append(facts, fmt.Sprintf("%q %v", ends, e.Weight))
	}
	slices.Sort(facts)
	return facts
}

var awkwardNames = []string{
	"plain", "007", "7", "-3", "1e3", "New York", " padded ", "a,b", "a;b", "a|b", `say "hi"`, `"quoted"`, "it's", "tab\tbed",
	"two\nlines", "cr\rlf", "<script>&amp;</script>", "]]>", `back\slash`, `\N`, "#hash", "C#", "%percent", "{brace}", "[x]", "a:b",
	"Zoë", "红楼梦", "🙂", "no\u00a0break", "\ufeffmark", "source", "target", "weight", "node", "null", "NaN", "=1+1", "bell\a", "",
}

func drawGraphToWrite(t *rapid.T, numbered bool) *graphs.Graph {
	name := rapid.SampledFrom([]*rapid.Generator[string]{
		rapid.StringMatching(`[0-9]`),
		rapid.StringMatching(`[a-z0-9_.]{1,6}`),
		rapid.StringMatching(`[!-~]{1,4}`),
		rapid.SampledFrom(awkwardNames),
		rapid.String(),
	}).Draw(t, "alphabet")
	names := rapid.SliceOfNDistinct(name, 2, 8, rapid.ID).Draw(t, "names")
	if numbered {
		for i := range names {
			names[i] = strconv.Itoa(i + 1)
		}
		names = rapid.Permutation(names).Draw(t, "numbers")
	}
	b := graphs.NewBuilder(rapid.Bool().Draw(t, "directed"))
	for _, name := range names {
		b.AddVertex(name)
	}
	weight := rapid.SampledFrom([]*rapid.Generator[float64]{
		nil, rapid.SampledFrom([]float64{1, 2, 3, 40}), rapid.Float64Range(math.Inf(-1), math.Inf(1)),
	}).Draw(t, "weights")
	for range rapid.IntRange(1, 12).Draw(t, "edges") {
		from := rapid.IntRange(0, len(names)-1).Draw(t, "from")
		to := (from + rapid.IntRange(1, len(names)-1).Draw(t, "step")) % len(names)
		if weight == nil {
			b.AddEdge(from, to)
		} else {
			b.AddWeightedEdge(from, to, weight.Draw(t, "weight"))
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Whatever a write neither refuses nor reports must come back as it was.
func TestWriteThenRead(t *testing.T) {
	for _, format := range []string{"edgelist", "adjlist", "csv", "tsv", "json", "graphml", "gexf", "gml", "pajek", "mtx", "dimacs", "metis"} {
		t.Run(format, func(t *testing.T) {
			compared := 0
			rapid.Check(t, func(t *rapid.T) {
				g := drawGraphToWrite(t, format == "mtx" || format == "dimacs" || format == "metis")
				var file bytes.Buffer
				notes, err := graphs.Write(&file, g, graphs.WriteOptions{Format: format})
				said := func(text string) bool { return strings.Contains(strings.Join(notes, "\n"), text) }
				if err != nil && file.Len() > 0 {
					t.Fatalf("wrote %q before refusing: %v", &file, err)
				}
				if err != nil || said("apostrophe") {
					return
				}
				options := graphs.ReadOptions{Directed: said("--directed")}
				if said("--delimiter space") {
					options.Delimiter = "space"
				}
				if format == "edgelist" { // A first edge from "source" to "target" reads as a header.
					options.Header = "no"
				}
				back, err := graphs.Read(bytes.NewReader(file.Bytes()), "graph."+format, options)
				if err != nil {
					t.Fatalf("reading %q: %v", &file, err)
				}
				want := outline(g, !said("without edges"), !said("leaves out weights"))
				if got := outline(back, true, true); !slices.Equal(got, want) {
					t.Fatalf("%q was read as\n%v, not\n%v", &file, got, want)
				}
				compared++
			})
			if compared == 0 {
				t.Error("every graph was refused")
			}
		})
	}
}

func TestAnEdgeTableKeepsAnEdgeThatLooksLikeItsHeader(t *testing.T) {
	g := pathThrough(t, false, []string{"a", "source", "target"})
	path := filepath.Join(t.TempDir(), "flow.csv")
	if _, err := graphs.Save(path, g, graphs.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	if back, err := graphs.Load(path, graphs.ReadOptions{}); err != nil || back.NumEdges() != 2 {
		t.Errorf("an edge was lost: %v", err)
	}
}

func TestSaveThenLoadCompressed(t *testing.T) {
	g, err := graphs.PowerLawCluster(5000, 3, 0.1, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"g.edgelist.gz", "g.csv.zst"} {
		path := filepath.Join(t.TempDir(), file)
		if _, err := graphs.Save(path, g, graphs.WriteOptions{}); err != nil {
			t.Fatal(err)
		}
		back, err := graphs.Load(path, graphs.ReadOptions{})
		if err != nil || !slices.Equal(outline(back, true, true), outline(g, true, true)) {
			t.Errorf("%s did not come back the same: %v", file, err)
		}
	}
}
