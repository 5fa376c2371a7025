package engine_test

import (
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	public "github.com/sanguine-graph/sanguine/framework/predicate"
	"github.com/sanguine-graph/sanguine/graphs"
)

// pathOf joins some vertices in a row.
func pathOf(names ...string) *graphs.Graph {
	b := graphs.NewBuilder(false)
	for i := range names[1:] {
		b.AddEdge(b.AddVertex(names[i]), b.AddVertex(names[i+1]))
	}
	return must(b.Build())
}

// scripted runs a function for each vertex that it names, by rising ID.
type scripted map[string]func(v *framework.Scope[int])

func (scripted) Init(framework.Vertex) int { return 0 }

func (scripted) Rank(v framework.Vertex) int { return -v.ID() }

type scriptedProgram struct{ scripted }

func (p scriptedProgram) Update(v *framework.Scope[int]) error {
	if step := p.scripted[v.Name()]; step != nil {
		step(v)
	}
	return nil
}

func TestAViolationWithinOneTaskIsSeen(t *testing.T) {
	t.Parallel()
	p := scriptedProgram{scripted{
		"a": func(v *framework.Scope[int]) { v.Set(-1) },
		"b": func(v *framework.Scope[int]) { v.At(0).Set(0) },
	}}
	result := must(framework.Run(t.Context(), pathOf("a", "b", "c"), p, framework.WithPredicates(public.New("negative", public.Vertex("a").Below(0)))))
	if result.Stats.Tasks != 1 || result.Values[0] != 0 || result.Stats.Violations != 1 {
		t.Errorf("want one task that mends its own violation, and a report of it; got %v and %+v", result.Values, result.Stats)
	}
}

// named writes each value as the name of the vertex with that ID.
type named struct{ scriptedProgram }

func (named) Format(r *framework.Result[int], value int) string { return r.Graph.Name(value) }

func TestPredicatesSeeValuesAsTheResultWritesThem(t *testing.T) {
	t.Parallel()
	p := named{scriptedProgram{scripted{"b": func(v *framework.Scope[int]) { v.Set(2) }}}}
	for value, want := range map[string]int{"c": 1, "2": 0} {
		result := must(framework.Run(t.Context(), pathOf("a", "b", "c"), p, framework.WithPredicates(public.New("points", public.Vertex("b").Is(value)))))
		if got := int(result.Stats.Violations); got != want {
			t.Errorf("b = %s: %d violations, want %d", value, got, want)
		}
	}
}

// The first recovery undoes x's own update, which had read y. It leaves w's write to x, and so x's violation.
func TestSelectiveRecoveryKeepsAViolationThatANeighbourWrote(t *testing.T) {
	t.Parallel()
	var glitched atomic.Bool
	p := scriptedProgram{scripted{
		"y": func(v *framework.Scope[int]) {
			if !glitched.Swap(true) {
				v.Set(-1)
			}
		},
		"x": func(v *framework.Scope[int]) { _ = v.At(0).Value() },
		"w": func(v *framework.Scope[int]) { v.At(1).Set(-1) },
	}}
	forbidden := public.New("negative", public.Vertex("y").Below(0)).Or(public.Vertex("x").Below(0))
	result, err := framework.Run(t.Context(), pathOf("y", "x", "w"), p, framework.WithPredicates(forbidden), framework.WithRecovery(framework.Selective))
	if err == nil || !strings.Contains(err.Error(), `"negative" is still violated`) {
		t.Errorf("got %v and %v", result, err)
	}
}
