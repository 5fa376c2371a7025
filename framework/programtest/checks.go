package programtest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const likelyCauses = "Look for a counter or cache in a package variable (keep it in the vertex's value, or in an aggregator), " +
	"a range over a map (sort its keys), the time, or global random numbers (use Vertex.Rand)."

// checkStart asks for each vertex's start twice: from the first vertex on, and from the last one back.
func (t *trial) checkStart() error {
	p := t.plan.Program
	g := t.plan.Input.Graph
	start, err := p.Start(t.plan.Input)
	if err != nil {
		return err
	}
	if start.Rank == nil {
		start.Rank = func(int) int { return 0 }
	}
	type answers struct {
		value  []byte
		starts bool
		rank   int
	}
	ask := func(v int) answers { return answers{start.Init(nil, v), start.Active(v), start.Rank(v)} }
	differ := func(method string, v int, a, b any) error {
		return fmt.Errorf("%s is not deterministic: for vertex %q it gave %v, and then %v.\n%s", method, g.Name(v), a, b, likelyCauses)
	}
	return program.Guard(func() error {
		all := make([]answers, g.NumVertices())
		for v := range all {
			all[v] = ask(v)
		}
		totals := slices.Clone(start.Totals())
		for v, first := range slices.Backward(all) {
			switch again := ask(v); {
			case !bytes.Equal(first.value, again.value):
				return differ("Init", v, p.Show(first.value), p.Show(again.value))
			case first.starts != again.starts:
				return differ("Starts", v, first.starts, again.starts)
			case first.rank != again.rank:
				return differ("Rank", v, first.rank, again.rank)
			}
		}
		return t.checkStartTotals(totals)
	})
}

// checkStartTotals calls Init in the same order again, since floats add up differently in another.
func (t *trial) checkStartTotals(want []float64) error {
	start, err := t.plan.Program.Start(t.plan.Input)
	if err != nil {
		return err
	}
	for v := range t.plan.Input.Graph.NumVertices() {
		start.Init(nil, v)
	}
	if !slices.Equal(start.Totals(), want) {
		return fmt.Errorf("the program's Init is not deterministic: asked again, it added other amounts to the shared totals.\n%s", likelyCauses)
	}
	return nil
}

// checkSameResult holds a synchronous program to the result of another schedule.
func (t *trial) checkSameResult(other *trial) error {
	if !t.plan.Spec.Synchronous || t.failure != nil || other.failure != nil {
		return nil
	}
	differ := func(what string, a, b any) error {
		return fmt.Errorf("the program is synchronous, yet its result depends on the schedule: %s is %v under one and %v under another.\n%s",
			what, a, b, likelyCauses)
	}
	p := t.plan
	for cell := range t.final.Cells.Cells() {
		column, _ := cells.Split(cell)
		same := cell // in the other schedule, whose parts may have another order
		if column == cells.Values {
			same = other.plan.Layout.Position[p.Layout.Vertex[cell]]
		}
		switch a, b := other.final.Cells.Value(same), t.final.Cells.Value(cell); {
		case bytes.Equal(a, b):
		case column == cells.Values:
			return differ(fmt.Sprintf("vertex %q", p.Input.Graph.Name(int(p.Layout.Vertex[cell]))), p.Program.Show(a), p.Program.Show(b))
		case column == cells.EdgeData && p.Layout.Natural && other.plan.Layout.Natural:
			return differ("an edge's encoded data", a, b)
		}
	}
	if p.Spec.RunsOn() { // its rounds depend on its parts
		return nil
	}
	if other.final.Round != t.final.Round {
		return differ("the number of rounds", other.final.Round, t.final.Round)
	}
	if !bytes.Equal(other.final.Totals(), t.final.Totals()) {
		return differ("the encoding of the last totals", other.final.Totals(), t.final.Totals())
	}
	return nil
}

func (t *trial) checkReplay() error {
	_, err := inspect.Verify(context.Background(), t.stored, t.plan.Program)
	if mismatch, ok := errors.AsType[*inspect.Mismatch](err); ok {
		return fmt.Errorf("the program keeps hidden state or is not deterministic: given the same values again, it did something else.\nIn %w.\n%s",
			mismatch, likelyCauses)
	}
	return err
}

func (t *trial) checkResult() error {
	if t.failure != nil {
		return fmt.Errorf("the job failed: %w", t.failure)
	}
	return t.check(t.plan.Outcome(t.final))
}

func (t *trial) check(outcome *program.Outcome) error {
	result, err := t.plan.Program.Finish(outcome)
	if err == nil {
		_, err = result.Check()
	}
	return err
}
