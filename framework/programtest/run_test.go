package programtest_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
	"github.com/sanguine-graph/sanguine/graphs"
)

type scope = *framework.Scope[int]

// funcs is a program whose state, if any, is in closures. Like package variables, those show only by their effects.
type funcs struct {
	traits framework.Traits
	init   func(framework.Vertex) int
	update func(scope)
	check  error
}

func (p funcs) Traits() framework.Traits           { return p.traits }
func (p funcs) Check(*framework.Result[int]) error { return p.check }

func (p funcs) Init(v framework.Vertex) int {
	if p.init == nil {
		return v.ID()
	}
	return p.init(v)
}

func (p funcs) Update(v scope) error {
	if p.update != nil {
		p.update(v)
	}
	return nil
}

func sum(v scope) (total int) {
	for _, value := range v.Neighbors() {
		total += value
	}
	return total
}

func adding[T any](a *framework.Aggregator[T], synchronous bool, value func(scope) T) funcs {
	return funcs{
		traits: framework.Traits{Synchronous: synchronous, Aggregators: []framework.AnyAggregator{a}},
		update: func(v scope) { a.Add(v, value(v)) },
	}
}

type cached struct {
	LeastID
	cache map[int]int
}

func (p cached) Update(v scope) error {
	p.cache[v.ID()] = v.Degree()
	return nil
}

type counting struct {
	LeastID
	updates int
}

func (p *counting) Update(scope) error {
	p.updates++
	return nil
}

// wellKept only reads its tables, one of which is a cycle, and borrows scratch space.
type wellKept struct {
	LeastID
	tables  map[string]*wellKept
	scratch *sync.Pool
}

func (p wellKept) Update(v scope) error {
	p.scratch.Put(p.scratch.Get())
	return p.LeastID.Update(v)
}

type failures struct {
	*testing.T
	message string
}

func (f *failures) Fatalf(format string, args ...any) { f.message = fmt.Sprintf(format, args...) }

func sample(t *testing.T) *graphs.Graph {
	g, err := graphs.PowerLawCluster(60, 2, 0.1, 1)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestFaultyProgramsAreCaught(t *testing.T) {
	const replayDiffers, merging = "keeps hidden state or is not deterministic", "merge depends on the order"
	var counter int
	sums := map[int]int{}
	seen := map[int]bool{}
	inPlace := make([]int, 60)
	for name, c := range map[string]struct {
		program framework.Program[int]
		want    string
	}{
		"a counter": {funcs{update: func(v scope) { counter++; v.Set(counter) }}, replayDiffers},
		"a cache": {funcs{update: func(v scope) {
			if _, known := sums[v.ID()]; !known {
				sums[v.ID()] = sum(v)
			}
			v.Set(sums[v.ID()])
		}}, replayDiffers},
		"a visited set": {funcs{update: func(v scope) {
			if !seen[v.ID()] {
				v.Set(1)
			}
			seen[v.ID()] = true
		}}, replayDiffers},
		"a cache in a field":     {cached{cache: map[int]int{}}, "changed its field cache"},
		"a counter in a pointer": {Numbering{next: new(int)}, "changed its field next"},
		"a pointer receiver":     {&counting{}, "changed its field updates"},
		"map order": {funcs{update: func(v scope) {
			values := map[int]bool{}
			for _, value := range v.Neighbors() {
				values[value] = true
			}
			for value := range values {
				v.Set(value)
			}
		}}, replayDiffers},
		"the time":            {funcs{update: func(v scope) { v.Set(int(time.Now().UnixNano())) }}, replayDiffers},
		"global rand":         {funcs{update: func(v scope) { v.Set(rand.IntN(2)) }}, replayDiffers},
		"global rand in Init": {funcs{init: func(framework.Vertex) int { return rand.IntN(2) }}, "Init is not deterministic"},
		"a counter in Init":   {funcs{init: func(framework.Vertex) int { counter++; return counter }}, "Init is not deterministic"},
		"a merge that keeps the last": {
			adding(framework.NewAggregator(0, func(_, b int) int { return b }), false, scope.Value), merging},
		"a merge that is not associative": {
			adding(framework.NewAggregator(0, func(a, b int) int { return (a + b) / 2 }), true, scope.Value), merging},
		"a plain sum of floats": {
			adding(framework.NewAggregator(0, func(a, b float64) float64 { return a + b }), true, reciprocal), merging},
		"a synchronous program that works in place": {funcs{
			traits: framework.Traits{Synchronous: true},
			init:   func(v framework.Vertex) int { inPlace[v.ID()] = 1; return 1 },
			update: func(v scope) {
				for n := range v.Adjacent() {
					inPlace[v.ID()] += inPlace[n.ID()]
				}
				v.Set(inPlace[v.ID()])
			},
		}, "depends on the schedule"},
		"a failed check": {funcs{check: errors.New("too few")}, "failed its check: too few"},
		"a panic":        {funcs{update: func(scope) { panic("oops") }}, "panicked at run_test.go"},
		"no end":         {funcs{update: scope.Signal}, "did not converge within the limit of 20 rounds"},
		"no program":     {nil, "nil"},
	} {
		t.Run(name, func(t *testing.T) {
			f := &failures{T: t}
			programtest.Run(f, sample(t), c.program, programtest.WithMaxRounds(20))
			if !strings.Contains(f.message, c.want) || !strings.Contains(f.message, "WithSeed(") {
				t.Errorf("got %q, want %q and the seed", f.message, c.want)
			}
			t.Log(f.message)
		})
	}
}

func reciprocal(v scope) float64 { return 1 / float64(v.ID()+3) }

func TestSoundProgramsPass(t *testing.T) {
	kept := wellKept{tables: map[string]*wellKept{}, scratch: &sync.Pool{New: func() any { return new(int) }}}
	kept.tables["a"], kept.tables["b"] = &kept, &kept
	for name, p := range map[string]framework.Program[int]{
		"signals":          LeastID{},
		"tables":           kept,
		"Vertex.Rand":      funcs{init: func(v framework.Vertex) int { return v.Rand().Int() }, update: func(v scope) { v.Set(v.Rand().Int()) }},
		"an exact sum":     adding(framework.Sum[float64](), true, reciprocal),
		"a sound merge":    adding(framework.Max[int](), false, sum),
		"order in a value": funcs{update: func(v scope) { v.Set(sum(v)) }},
	} {
		t.Run(name, func(t *testing.T) { programtest.Run(t, sample(t), p) })
	}
	programtest.Run(t, sample(t), color.Program{})
}

func TestValuesComeBackByID(t *testing.T) {
	g := sample(t)
	input := make([]float64, 60)
	for v := range input {
		input[v] = float64(2 * v)
	}
	p := funcs{init: func(v framework.Vertex) int { x, _ := v.Input(); return int(x) }, update: func(v scope) { v.Set(v.Value() + v.Degree()) }}
	for v, got := range programtest.Run(t, g, p, programtest.WithInput(input)) {
		if want := 2*v + g.Degree(v); got != want {
			t.Errorf("vertex %d is %d, want %d", v, got, want)
		}
	}
}

func TestASeedRepeatsItsSchedules(t *testing.T) {
	run := func(seed uint64) []int {
		return programtest.Run(t, sample(t), funcs{update: func(v scope) { v.Set(sum(v)) }}, programtest.WithSeed(seed), programtest.WithSchedules(1))
	}
	if !slices.Equal(run(1), run(1)) || slices.Equal(run(1), run(2)) {
		t.Error("the order of the updates does not follow the seed")
	}
}

func TestUpdatesAreAbortedByForce(t *testing.T) {
	runs := 0
	programtest.Run(t, sample(t), funcs{traits: framework.Traits{Synchronous: true}, update: func(scope) { runs++ }}, programtest.WithSeed(1))
	if unaborted := 2 * 8 * 60; runs < unaborted+60 { // each schedule, and its replay
		t.Errorf("%d updates ran, and %d would with no abort", runs, unaborted)
	}
}
