package graphs_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

func mustRead(t *testing.T, name, text string, o flags) *graphs.Graph {
	t.Helper()
	g, err := graphs.Read(strings.NewReader(text), name, o)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// spellWhole is spell with self-loops, then each attribute as "name kind: a=1 b=2".
func spellWhole(g *graphs.Graph) string {
	text := spell(g)
	for _, v := range g.SelfLoops() {
		weight, _ := g.SelfLoop(int(v))
		text += fmt.Sprintf(" %s@%v", g.Name(int(v)), weight)
	}
	for _, a := range g.VertexAttributes() {
		text += fmt.Sprintf("; %s %s:", a.Name(), a.Kind())
		for v := range g.NumVertices() {
			if a.Has(v) {
				text += fmt.Sprintf(" %s=%s", g.Name(v), a.Text(v))
			}
		}
	}
	edges := slices.Collect(g.Edges())
	for _, v := range g.SelfLoops() {
		edges = append(edges, graphs.Edge{From: int(v), To: int(v)})
	}
	for _, a := range g.EdgeAttributes() {
		text += fmt.Sprintf("; %s %s:", a.Name(), a.Kind())
		for _, e := range edges {
			if index, _ := g.EdgeIndex(e.From, e.To); a.Has(index) {
				text += fmt.Sprintf(" %s%s=%s", g.Name(e.From), g.Name(e.To), a.Text(index))
			}
		}
	}
	return text
}

func wantWhole(t *testing.T, g *graphs.Graph, want string) {
	t.Helper()
	if got := spellWhole(g); got != want {
		t.Errorf("got    %s\nwanted %s", got, want)
	}
}

func TestRepeatedEdgesMergeByTheRule(t *testing.T) {
	const text = "a b 4\nb a 9\na b 2\nb a 5\nc c 3\nc c 1\nb c 7\n"
	for rule, want := range map[string]string{
		"":      "a-b:5 b-c:7 c@1",
		"first": "a-b:4 b-c:7 c@3",
		"min":   "a-b:2 b-c:7 c@1",
		"max":   "a-b:9 b-c:7 c@3",
		"sum":   "a-b:20 b-c:7 c@4",
		"count": "a-b:4 b-c:1 c@2",
	} {
		g := mustRead(t, "g", text, flags{Repeated: rule})
		wantWhole(t, g, want)
		if s := g.Source(); s.DifferingRepeats != 2 || s.MergedEdges != 3 || s.SelfLoops != 2 {
			t.Errorf("%s: %+v", rule, s)
		}
	}
	wantWhole(t, mustRead(t, "g", "a b\na b\nb a\n", flags{Repeated: "sum", Directed: true}), "a>b:2 b>a:1")
	runReadCases(t, []readCase{
		{"g", text, flags{Repeated: "mean"}, "", "--repeated is first, last"},
		{"g", "a b inf\na b -inf\n", flags{Repeated: "sum"}, "", "have no sum"},
	})
}

func TestDerivedGraphs(t *testing.T) {
	g := mustRead(t, "g", "a b 1\nb c 2\nc a 4\nc d 8\nd d 16\n", flags{Directed: true})
	g, err := g.WithVertexAttribute(graphs.NewAttribute("red", []bool{true, false, true, true}, []bool{false, true}))
	if err != nil {
		t.Fatal(err)
	}
	g, err = g.WithEdgeAttribute(graphs.NewAttribute("tag", []string{"p", "q", "r", "s", "t"}, nil))
	if err != nil {
		t.Fatal(err)
	}
	const red = "; red boolean: a=true c=true d=true"
	wantWhole(t, graphs.Reverse(g), "a>c:4 b>a:1 c>b:2 d>c:8 d@16"+red+"; tag text: ac=r ba=p cb=q dc=s dd=t")
	wantWhole(t, graphs.FilterEdges(g, func(e graphs.Edge) bool { return e.Weight == 2 || e.Weight == 16 }), "b>c:2 a d d@16"+red+"; tag text: bc=q dd=t")

	sub, original := graphs.Subgraph(g, func(v int) bool { return v != 1 })
	wantWhole(t, sub, "c>a:4 c>d:8 d@16"+red+"; tag text: ca=r cd=s dd=t")
	contracted, into, err := graphs.Contract(g, []string{"x", "y", "x", "y"})
	if err != nil || !slices.Equal(original, []int{0, 2, 3}) || !slices.Equal(into, []int{0, 1, 0, 1}) {
		t.Fatal(original, into, err)
	}
	wantWhole(t, contracted, "a>b:9 b>a:2 a@4 b@16")
}

func TestAnUndirectedEdgeHasItsAttributeAtBothEnds(t *testing.T) {
	g := mustRead(t, "g", "a b\n", flags{})
	g, err := g.WithEdgeAttribute(graphs.NewAttribute("km", []string{"7.5", "unset"}, nil))
	if err != nil {
		t.Fatal(err)
	}
	km, _ := g.EdgeAttribute("KM")
	if got := km.Text(g.FirstEdge(1)); got != "7.5" {
		t.Errorf("from its greater end, the edge has %q", got)
	}
	if _, err := g.WithVertexAttribute(graphs.NewAttribute("x", []float64{1}, nil)); err == nil {
		t.Error("one value was taken for two vertices")
	}
}

func TestAMaxFlowFileNamesItsTerminals(t *testing.T) {
	g := mustRead(t, "g.max", "p max 3 2\nn 3 s\nn 1 t\na 3 2 5\na 2 1 4\n", flags{})
	if source, sink, ok := g.Terminals(); !ok || source != 2 || sink != 0 || spell(g) != "2>1:4 3>2:5" {
		t.Errorf("got %s, from %d to %d", spell(g), source, sink)
	}
}
