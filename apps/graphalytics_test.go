package apps_test

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/apps/cdlp"
	"github.com/sanguine-graph/sanguine/apps/lcc"
	"github.com/sanguine-graph/sanguine/apps/pagerank"
	"github.com/sanguine-graph/sanguine/apps/sssp"
	"github.com/sanguine-graph/sanguine/apps/wcc"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// agreement reports whether a vertex's value agrees with the text of a reference result.
type agreement[V any] func(r *framework.Result[V], got V, want string) bool

func exactly[V any](_ *framework.Result[V], got V, want string) bool { return fmt.Sprint(got) == want }

func closely(_ *framework.Result[float64], got float64, text string) bool {
	want := must(strconv.ParseFloat(text, 64))
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= 1e-4*want
}

func sameLabel(r *framework.Result[int64], got int64, want string) bool {
	return cdlp.Program{}.Format(r, got) == want
}

// samePartition pairs labels as it meets them, so each comparison needs a new one.
func samePartition() agreement[wcc.Label] {
	theirs := map[wcc.Label]string{}
	ours := map[string]wcc.Label{}
	return func(_ *framework.Result[wcc.Label], got wcc.Label, want string) bool {
		if _, met := ours[want]; !met && theirs[got] == "" {
			theirs[got] = want
			ours[want] = got
		}
		return theirs[got] == want && ours[want] == got
	}
}

// compare takes a reference result as lines of a vertex and its value.
func compare[V any](t *testing.T, r *framework.Result[V], reference string, agrees agreement[V]) {
	t.Helper()
	fields := strings.Fields(reference)
	if len(fields) != 2*len(r.Values) {
		t.Fatalf("got %d vertices, want %d", len(r.Values), len(fields)/2)
	}
	for ; len(fields) > 0; fields = fields[2:] {
		if got, found := r.Value(fields[0]); !found || !agrees(r, got, fields[1]) {
			t.Fatalf("vertex %s: got %v, want %s", fields[0], got, fields[1])
		}
	}
}

// validationCases are each app's four cases, in the order of the parameters in TestGraphalytics.
var validationCases = [4]struct {
	input, weighted, output string
	directed                bool
}{
	{"APP/dir-input", "APP/dir-input.e", "APP/dir-output", true},
	{"APP/undir-input", "APP/undir-input.e", "APP/undir-output", false},
	{"example/example-directed-input", "example/example-directed.e", "example/example-directed-UPPER", true},
	{"example/example-undirected-input", "example/example-undirected.e", "example/example-undirected-UPPER", false},
}

func validate[V any](s *sideBySide, app string, index int, p framework.Program[V], agrees func() agreement[V]) {
	c := validationCases[index]
	named := strings.NewReplacer("APP", app, "UPPER", strings.ToUpper(app))
	input := c.input
	options := graphs.ReadOptions{Format: "adjlist", Directed: c.directed, Undirected: !c.directed}
	if app == "sssp" {
		input = c.weighted
		options.Format = ""
	}
	s.nearAndFar(named.Replace(c.output), 5, func(t *testing.T, with ...framework.Option) {
		g := must(graphs.Load(dataFile(t, "graphalytics", named.Replace(input)), options))
		expected := must(os.ReadFile(dataFile(t, "graphalytics", named.Replace(c.output))))
		compare(t, run(t, g, p, with...), string(expected), agrees())
	})
}

func always[V any](agrees agreement[V]) func() agreement[V] {
	return func() agreement[V] { return agrees }
}

func TestGraphalytics(t *testing.T) {
	together(t, func(s *sideBySide) {
		for i, c := range []struct {
			source       string
			labels, rank int
		}{{"1", 5, 14}, {"1", 5, 26}, {"1", 2, 2}, {"2", 2, 2}} {
			validate(s, "bfs", i, bfs.Program{Source: c.source}, always(exactly[int64]))
			validate(s, "sssp", i, sssp.Program{Source: c.source}, always(closely))
			validate(s, "wcc", i, wcc.Program{}, samePartition)
			validate(s, "lcc", i, lcc.Program{}, always(closely))
			validate(s, "pr", i, pagerank.Program{Iterations: c.rank, Damping: 0.85}, always(closely))
			validate(s, "cdlp", i, cdlp.Program{Iterations: c.labels}, always(sameLabel))
		}
	})
}
