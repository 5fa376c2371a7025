package framework_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

type town struct {
	People int `attr:"population"`
	Name   string
	At     []float64
	Port   *bool
}

type road struct {
	Length float64
	Toll   *int32
}

var (
	towns = framework.NewVertexAttributes[town]()
	roads = framework.NewEdgeAttributes[road]()
)

const townsAndRoads = `{"directed": true, "nodes": [
	{"id": "a", "population": 5, "name": "Ely", "at": [1, 2], "port": true, "unused": 1},
	{"id": "b", "population": 7, "name": "", "at": []},
	{"id": "c", "population": 9, "name": "York", "at": [3]}], "edges": [
	{"source": "a", "target": "b", "length": "1.5", "toll": 2, "weight": 1},
	{"source": "b", "target": "a", "length": "4", "weight": 1},
	{"source": "c", "target": "b", "length": "8", "weight": 1},
	{"source": "c", "target": "c", "weight": 6}]}`

func readGraph(t *testing.T, text string, o graphs.ReadOptions) *graphs.Graph {
	t.Helper()
	g, err := graphs.Read(strings.NewReader(text), "g", o)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func (r road) String() string {
	if r.Toll == nil {
		return fmt.Sprint(r.Length)
	}
	return fmt.Sprint(r.Length, "$", *r.Toll)
}

// surveyor writes down what Init sees, and then what Update sees.
type surveyor struct {
	Synchronous bool `param:"synchronous" help:"lay the graph out in its own order"`
}

func (p surveyor) Traits() framework.Traits {
	return framework.Traits{Synchronous: p.Synchronous, VertexAttributes: towns, EdgeAttributes: roads}
}

func survey(v framework.Vertex) string {
	own := towns.Get(v)
	loop, _ := v.SelfLoop()
	text := fmt.Sprint(own.People, " ", own.Name, own.At, own.Port != nil && *own.Port, loop)
	for next := range v.Successors() {
		way, _ := roads.Between(v, next)
		text += fmt.Sprint(" to ", towns.Get(next).People, ":", way)
	}
	return text
}

func (surveyor) Init(v framework.Vertex) [2]string { return [2]string{survey(v)} }

func (surveyor) Update(v *framework.Scope[[2]string]) error {
	seen := v.Value()
	seen[1] = survey(v.Vertex)
	for n := range v.In() {
		seen[1] += fmt.Sprint(" from ", n.Name(), ":", roads.Get(n.Edge()))
	}
	v.Set(seen)
	return nil
}

func (surveyor) Check(r *framework.Result[[2]string]) error {
	for v, seen := range r.Values {
		if want := survey(r.Vertex(v)); seen[0] != want || !strings.HasPrefix(seen[1], want) {
			return fmt.Errorf("the job saw %q, and the check sees %q", seen, want)
		}
	}
	return nil
}

func TestAProgramReadsAttributes(t *testing.T) {
	g := readGraph(t, townsAndRoads, graphs.ReadOptions{})
	want := []string{"5 Ely[1 2] true 0 to 7:1.5$2 from b:4", "7 [] false 0 to 5:4 from a:1.5$2 from c:8", "9 York[3] false 6 to 7:8"}
	for _, p := range []surveyor{{false}, {true}} {
		dir := t.TempDir()
		result, err := framework.Run(t.Context(), g, p, framework.WithData(dir))
		if err != nil {
			t.Fatal(err)
		}
		for v, seen := range result.Values {
			if seen[1] != want[v] {
				t.Errorf("vertex %s saw %q, wanted %q", g.Name(v), seen[1], want[v])
			}
		}
		// Verify has only the stored graph.
		if err := framework.Verify(t.Context(), dir, p); err != nil {
			t.Error(err)
		}
	}
}

func TestAMissingOrMistypedAttributeIsNamed(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`"population"`, `"people"`, `needs the vertex attribute "population", and the graph has only "people, name, at, port, unused"`},
		{`"population": 7, `, ``, `attribute "population", and vertex "b" has no value`},
		{`"population": 7`, `"population": 7.5`, `as an int, and vertex "b" has 7.5`},
		{`"length": "4"`, `"length": "far"`, `"length" has the value "far", which is not a number`},
		{`"length": "8", `, ``, `the edge from "c" to "b" has no value`},
	} {
		g := readGraph(t, strings.ReplaceAll(townsAndRoads, c.old, c.replacement), graphs.ReadOptions{})
		if _, err := framework.Run(t.Context(), g, surveyor{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, wanted %s", err, c.want)
		}
	}
}

func TestAProgramAsksForSides(t *testing.T) {
	g := readGraph(t, "1 1\n2 1\n", graphs.ReadOptions{Bipartite: true})
	result, err := framework.Run(t.Context(), g, sketch[int]{update: func(v *framework.Scope[int]) { v.Set(v.Side()) }})
	if err != nil || fmt.Sprint(result.Values) != "[0 1 0]" {
		t.Errorf("got %v, %v", result, err)
	}
}
