package framework_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
	"github.com/sanguine-graph/sanguine/graphs"
)

// script is a pipeline whose code a test gives.
type script struct {
	framework.Pipeline[int]
	run func(*framework.Steps, *graphs.Graph) ([]int, error)
}

func (script) Programs() []framework.App {
	return []framework.App{
		framework.NewApp("add", "", add{}), framework.NewApp("peek", "", peek{}),
		framework.NewApp("erring", "", erring{}), framework.NewApp("discontent", "", neverContent{}),
	}
}

func (s script) Run(steps *framework.Steps, g *graphs.Graph) ([]int, error) { return s.run(steps, g) }

// add adds to its start values, or to zero.
type add struct {
	Amount   int `param:"amount"`
	From     []int
	Untagged int
}

func (p add) Init(v framework.Vertex) int {
	if p.From == nil {
		return 0
	}
	return p.From[v.ID()]
}

func (p add) Update(v *framework.Scope[int]) error {
	v.Set(v.Value() + p.Amount + p.Untagged)
	return nil
}

// threeSteps returns a pipeline that adds 1, 2 and 3, and calls before ahead of each.
func threeSteps(before func(step int) error) script {
	return script{run: func(steps *framework.Steps, g *graphs.Graph) (values []int, _ error) {
		for step := 1; step <= 3; step++ {
			if err := before(step); err != nil {
				return nil, err
			}
			result, err := framework.Step(steps, g, add{Amount: step, From: values})
			if err != nil {
				return nil, err
			}
			values = result.Values
		}
		return values, nil
	}}
}

func oneStep[V any](p framework.Program[V], with ...framework.Option) script {
	return script{run: func(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
		_, _ = framework.Step(steps, g, p, with...) // its error must count all the same
		return make([]int, g.NumVertices()), nil
	}}
}

// chainOfCycles has pairs of vertices, of which each leads to the one before it.
func chainOfCycles(t *testing.T, pairs int) (g *graphs.Graph, labels []int) {
	var edges strings.Builder
	for pair := range pairs {
		fmt.Fprintf(&edges, "a%d b%[1]d\nb%[1]d a%[1]d\n", pair)
		if pair > 0 {
			fmt.Fprintf(&edges, "a%d a%d\n", pair, pair-1)
		}
		labels = append(labels, 2*pair+1, 2*pair+1)
	}
	return edgeList(t, edges.String(), true), labels
}

func TestAPipelineRunsAndVerifies(t *testing.T) {
	t.Parallel()
	g, want := chainOfCycles(t, 3)
	dir := t.TempDir()
	result, err := framework.Run(t.Context(), g, Cycles{}, framework.WithData(dir))
	if err != nil || !slices.Equal(result.Values, want) {
		t.Fatalf("got %v, %v; want %v", result, err, want)
	}
	if err := framework.Verify(t.Context(), dir, Cycles{}); err != nil {
		t.Error(err)
	}
	if got := programtest.Run(t, g, Cycles{}, programtest.WithSchedules(2)); !slices.Equal(got, want) {
		t.Errorf("simulated, got %v; want %v", got, want)
	}
}

type methodless struct{ framework.Pipeline[int] }

type selfChecking struct{ script }

func (selfChecking) Check(*framework.Result[int]) error { return errors.New("not to my taste") }

func TestFaultyPipelinesGetAReason(t *testing.T) {
	t.Parallel()
	returning := func(values []int, err error) script {
		return script{run: func(*framework.Steps, *graphs.Graph) ([]int, error) { return values, err }}
	}
	for reason, p := range map[string]framework.Program[int]{
		"needs the methods Programs and Run":       methodless{},
		"does not list framework_test.idle":        oneStep(idle{}),
		"the field Untagged of framework_test.add": oneStep(add{Untagged: 1}),
		"a step takes only the options":            oneStep(add{}, framework.WithWAN("aws")),
		"step 1 (erring): vertex":                  oneStep(erring{}),
		"discontent: the result failed its check":  oneStep(neverContent{}),
		"returned 1 values for":                    returning([]int{1}, nil),
		"out of ideas":                             returning(nil, errors.New("out of ideas")),
		"panicked at pipeline_test.go":             threeSteps(func(int) error { panic("lost") }),
		"not to my taste":                          selfChecking{oneStep(add{})},
	} {
		failsWith(t, p, reason)
	}
}

// drifting passes its second step what drift makes of the first one's values, and of how often it has run.
func drifting(drift func(runs int, step *add, result []int)) script {
	var runs atomic.Int64
	return script{run: func(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
		first, err := framework.Step(steps, g, add{})
		if err != nil {
			return nil, err
		}
		second := add{From: first.Values}
		result := make([]int, g.NumVertices())
		drift(int(runs.Add(1)), &second, result)
		_, err = framework.Step(steps, g, second)
		return result, err
	}}
}

type verdict struct {
	*testing.T
	failure string
}

func (v *verdict) Fatalf(format string, args ...any) { v.failure = fmt.Sprintf(format, args...) }

func TestAPipelineThatIsNotDeterministicIsCaught(t *testing.T) {
	t.Parallel()
	for reason, drift := range map[string]func(int, *add, []int){
		"other start values": func(runs int, step *add, _ []int) { step.From[0] = runs },
		"other parameters":   func(runs int, step *add, _ []int) { step.Amount = runs },
		"result":             func(runs int, _ *add, result []int) { result[0] = runs },
	} {
		p := drifting(drift)
		dir := t.TempDir()
		if _, err := framework.Run(t.Context(), friends(), p, framework.WithData(dir)); err != nil {
			t.Fatal(err)
		}
		if err := framework.Verify(t.Context(), dir, p); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("verify said %v; want %q", err, reason)
		}
		simulated := &verdict{T: t}
		programtest.Run(simulated, friends(), p)
		if !strings.Contains(simulated.failure, "not deterministic") || !strings.Contains(simulated.failure, reason) {
			t.Errorf("programtest said %q; want %q", simulated.failure, reason)
		}
	}
}

// peek reads in Update what only Init may.
type peek struct{ From []int }

func (peek) Init(framework.Vertex) int { return 0 }

func (p peek) Update(v *framework.Scope[int]) error {
	v.Set(len(p.From))
	return nil
}

func TestAnUpdateThatReadsStartValuesIsCaught(t *testing.T) {
	t.Parallel()
	simulated := &verdict{T: t}
	programtest.Run(simulated, friends(), oneStep(peek{From: []int{1}}))
	if !strings.Contains(simulated.failure, "workers do not get") {
		t.Errorf("programtest said %q", simulated.failure)
	}
}

// BenchmarkStep measures what a step costs beside its work.
func BenchmarkStep(b *testing.B) {
	_, err := framework.Run(b.Context(), friends(), script{run: func(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
		b.ResetTimer()
		defer b.StopTimer()
		for range b.N {
			if _, err := framework.Step(steps, g, add{}); err != nil {
				return nil, err
			}
		}
		return make([]int, g.NumVertices()), nil
	}})
	if err != nil {
		b.Fatal(err)
	}
}
