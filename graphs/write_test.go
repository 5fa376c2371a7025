package graphs_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

// pathThrough joins the names in order, with the given weights if there are any.
func pathThrough(t testing.TB, directed bool, names []string, weights ...float64) *graphs.Graph {
	t.Helper()
	b := graphs.NewBuilder(directed)
	for i, name := range names {
		switch v := b.AddVertex(name); {
		case i == 0 || name == "alone":
		case weights == nil:
			b.AddEdge(v-1, v)
		default:
			b.AddWeightedEdge(v-1, v, weights[(i-1)%len(weights)])
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// cycledValues gives the vertices the texts in turn.
func cycledValues(kind graphs.ValueKind, texts ...string) *graphs.Values {
	return &graphs.Values{Kind: kind, Append: func(dst []byte, v int) []byte { return append(dst, texts[v%len(texts)]...) }}
}

func ExampleWrite() {
	g, _ := graphs.Grid(1, 3)
	degrees := &graphs.Values{Kind: graphs.IntegerValues, Append: func(dst []byte, v int) []byte {
		return strconv.AppendInt(dst, int64(g.Degree(v)), 10)
	}}
	if _, err := graphs.Write(os.Stdout, g, graphs.WriteOptions{Format: "csv", Values: degrees}); err != nil {
		fmt.Println(err)
	}
	// Output:
	// vertex,value
	// 0_0,1
	// 0_1,2
	// 0_2,1
}

func TestWriteResultsAsText(t *testing.T) {
	g := pathThrough(t, false, []string{"a b", "tab\t", `"q"`, "=1+1", "'=1+1", "-5", "@x,y"})
	values := cycledValues(graphs.TextValues, "1", "+cmd", "two\nlines")
	for format, want := range map[string]string{
		"":    "a b\t1\n\"tab\t\"\t+cmd\n\"\"\"q\"\"\"\t\"two\nlines\"\n=1+1\t1\n'=1+1\t+cmd\n-5\t\"two\nlines\"\n@x,y\t1\n",
		"csv": "vertex,value\na b,1\n\"tab\t\",'+cmd\n\"\"\"q\"\"\",\"two\nlines\"\n'=1+1,1\n''=1+1,'+cmd\n-5,\"two\nlines\"\n\"'@x,y\",1\n",
	} {
		var out strings.Builder
		if _, err := graphs.Write(&out, g, graphs.WriteOptions{Format: format, Values: values}); err != nil || out.String() != want {
			t.Errorf("format %q wrote %q, %v; want %q", format, out.String(), err, want)
		}
	}
}

func TestSaveGoesByExtension(t *testing.T) {
	g := pathThrough(t, false, []string{"a", "b"})
	values := cycledValues(graphs.IntegerValues, "7")
	const refused = ""
	for file, starts := range map[string][2]string{ // with values, and without
		"out":             {"a\t7\n", "a b\n"},
		"out.txt":         {"a\t7\n", "a b\n"},
		"out.colours":     {"a\t7\n", refused},
		"out.tsv":         {"a\t7\n", "source\ttarget\n"},
		"OUT.CSV":         {"vertex,value\n", "source,target\n"},
		"out.json":        {"{\n  \"a\": 7", "{\n  \"directed\""},
		"x.nodelink.json": {"{\n  \"directed\"", "{\n  \"directed\""},
		"out.edgelist":    {refused, "a b\n"},
		"out.gml.gz":      {"\x1f\x8b", "\x1f\x8b"},
		"out.zst":         {"\x28\xb5\x2f\xfd", "\x28\xb5\x2f\xfd"},
		"out.tsv.bz2":     {refused, refused},
		"missing/out.tsv": {refused, refused},
	} {
		for i, options := range []graphs.WriteOptions{{Values: values}, {}} {
			path := filepath.Join(t.TempDir(), file)
			checkErr := graphs.CheckSave(path, nil, options)
			_, err := graphs.Save(path, g, options)
			got, _ := os.ReadFile(path)
			if (err != nil) != (starts[i] == refused) || (checkErr != nil) != (err != nil) || !strings.HasPrefix(string(got), starts[i]) {
				t.Errorf("%s, values %t: wrote %q with errors %v and %v; want it to start with %q", file, i == 0, got, checkErr, err, starts[i])
			}
		}
	}
}

func TestSaveRefusesAndKeepsTheOldFile(t *testing.T) {
	for _, c := range []struct {
		file, name string
		values     *graphs.Values
		want       string
	}{
		{"g.edgelist", "New York", nil, `"New York", which has white space`},
		{"g.adjlist", "C#", nil, "comment"},
		{"g.csv", "", nil, "is empty"},
		{"g.graphml", "bell\a", nil, "XML forbids"},
		{"g.gml", "\xff", nil, "UTF-8"},
		{"g.dot", `C:\`, nil, "backslash"},
		{"g.net", `"`, nil, "quote"},
		{"g.gexf", "b", cycledValues(graphs.TextValues, "\x00"), "XML forbids"},
		{"g.json", "b", cycledValues(graphs.IntegerValues, "1.5"), `"1.5" of vertex "a" is not a plain integer`},
		{"g.json", "b", cycledValues(graphs.IntegerValues, "007"), "not a plain integer"},
		{"g.gml", "b", cycledValues(graphs.FloatValues, "warm"), "not a number"},
		{"g.csv.gz", "b", cycledValues(graphs.BoolValues, "yes"), "not true or false"},
		{"g.tsv", "b", &graphs.Values{}, "Append"},
		{"g.metis", "b", nil, "weighs 0.5"},
	} {
		path := filepath.Join(t.TempDir(), c.file)
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		g := pathThrough(t, false, []string{"a", c.name}, 0.5)
		options := graphs.WriteOptions{Values: c.values}
		if _, err := graphs.Save(path, g, options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", c.file, err, c.want)
		}
		if err := graphs.CheckSave(path, g, options); (err != nil) != (c.values == nil) {
			t.Errorf("%s: CheckSave = %v, but it must find all but bad values", c.file, err)
		}
		if got, _ := os.ReadFile(path); string(got) != "old" {
			t.Errorf("%s now holds %q", c.file, got)
		}
	}
}

func TestWriteSaysWhatIsLost(t *testing.T) {
	for format, want := range map[string][]string{
		"edgelist": {"--delimiter space", "without edges (1 here)", "--directed"},
		"adjlist":  {"--delimiter space", "weights", "--directed"},
		"dot":      {"labels"},
		"csv":      {"apostrophe", "without edges"},
		"mtx":      {"numbered 1 to 3"},
		"graphml":  nil,
	} {
		g := pathThrough(t, true, []string{"=a,b", map[string]string{"dot": "%"}[format] + "c", "alone"}, math.Pi)
		notes, err := graphs.Write(io.Discard, g, graphs.WriteOptions{Format: format})
		if err != nil || len(notes) != len(want) {
			t.Fatalf("%s: notes %q, %v; want %q", format, notes, err, want)
		}
		for i := range want {
			if !strings.Contains(notes[i], want[i]) {
				t.Errorf("%s: the note %q lacks %q", format, notes[i], want[i])
			}
		}
	}
}

func TestWriteReturnsTheWritersError(t *testing.T) {
	r, w := io.Pipe()
	_ = r.Close()
	for _, format := range graphs.WriteFormats() {
		_, err := graphs.Write(w, pathThrough(t, false, []string{"a", "b"}), graphs.WriteOptions{Format: format})
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func BenchmarkWriteResults(b *testing.B) {
	g, err := graphs.BarabasiAlbert(500_000, 3, 1)
	if err != nil {
		b.Fatal(err)
	}
	values := &graphs.Values{Kind: graphs.IntegerValues, Append: func(dst []byte, v int) []byte {
		return strconv.AppendInt(dst, int64(v%7), 10)
	}}
	for _, format := range []string{"tsv", "csv", "json", "graphml"} {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				if _, err := graphs.Write(io.Discard, g, graphs.WriteOptions{Format: format, Values: values}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
