package framework

import (
	"errors"
	"fmt"
	"sync"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// typedProgram hands a user's program to the engine, which knows only bytes.
type typedProgram[V any] struct {
	program Program[V]
	codec   *values.Codec[V]
	traits  Traits
	version string
}

func (t *typedProgram[V]) Traits() program.Traits {
	_, stops := t.program.(Stopper)
	_, phased := t.program.(Phaser[V])
	_, repairs := t.program.(Repairer[V])
	traits := program.Traits{
		Repairs:         repairs,
		Width:           pagedWidth(t.codec.Width()),
		Synchronous:     t.traits.Synchronous,
		RunsOn:          t.traits.RunsOn,
		Phased:          phased && !t.traits.SinglePhase,
		SelfStabilizing: t.traits.SelfStabilizing,
		Closing:         stops || len(t.traits.Aggregators) > 0,
		EdgeData:        t.traits.EdgeData != nil,
		SharedTotals:    len(t.traits.SharedTotals),
		Rounds:          t.traits.Rounds,
		Residual:        t.traits.residualNumber(),
		Tolerance:       t.traits.Tolerance,
	}
	if traits.EdgeData {
		_, width, _ := t.traits.EdgeData.edgeLayout() // a program whose edge data has none was refused before
		traits.EdgeWidth = pagedWidth(width)
	}
	return traits
}

// pagedWidth keeps a value that is too large for a packed page apart.
func pagedWidth(width int) int {
	if width > cells.MaxWidth {
		return cells.AnyWidth
	}
	return width
}

func (t *typedProgram[V]) Start(input program.Input) (program.Start, error) {
	if t.traits.Synchronous && len(t.traits.SharedTotals) > 0 {
		return program.Start{}, errors.New("a synchronous program cannot have shared totals, which change within a round: use an aggregator")
	}
	if err := t.admit(&input); err != nil {
		return program.Start{}, err
	}
	g := newGivenGraph(&input, &t.traits)
	start := program.Start{
		Init:   func(dst []byte, v int) []byte { return t.codec.Append(dst, t.program.Init(g.vertex(v, initStep))) },
		Active: func(int) bool { return true },
		Totals: func() []float64 { return g.totals },

		Attributes: input.Attributes,
	}
	if ranker, ok := t.program.(Ranker); ok {
		start.Rank = func(v int) int { return ranker.Rank(g.vertex(v, rankStep)) }
	}
	if starter, ok := t.program.(Starter); ok {
		start.Active = func(v int) bool { return starter.Starts(g.vertex(v, startStep)) }
	}
	return start, nil
}

func (t *typedProgram[V]) Merge(contributions []byte) (merged []byte, err error) {
	err = program.Guard(func() (err error) {
		merged, err = foldContributions(t.traits.Aggregators, contributions, false)
		return err
	})
	return merged, err
}

func (t *typedProgram[V]) Close(round int, contributions []byte) (encoded []byte, stop bool, err error) {
	err = program.Guard(func() (err error) {
		encoded, err = foldContributions(t.traits.Aggregators, contributions, true)
		if stopper, ok := t.program.(Stopper); ok && err == nil {
			stop = stopper.Stop(Round{Number: round, totals: new(newTotals(t.traits.Aggregators, encoded))})
		}
		return err
	})
	if err != nil {
		return nil, false, fmt.Errorf("the end of round %d: %w", round, err)
	}
	return encoded, stop, nil
}

func (t *typedProgram[V]) Show(value []byte) string {
	text := fmt.Sprintf("%#x", value)
	_ = program.Guard(func() error { // bytes that do not decode are shown as they are
		text = fmt.Sprintf("%+v", t.codec.Decode(value))
		return nil
	})
	return text
}

func (t *typedProgram[V]) Finish(outcome *program.Outcome) (program.Result, error) {
	finished := typedResult[V]{program: t.program}
	err := program.Guard(func() (err error) {
		outcome.Input.Attributes, err = t.traits.attributesIn(outcome.Input.Graph)
		finished.result = t.resultOf(outcome)
		return err
	})
	return finished, err
}

func (t *typedProgram[V]) resultOf(outcome *program.Outcome) *Result[V] {
	g := outcome.Input.Graph
	result := &Result[V]{Graph: g, Values: make([]V, g.NumVertices()), Rounds: outcome.Rounds, Changed: outcome.Repaired, job: &finishedJob{
		outcome: outcome, traits: &t.traits,
		edgeCells: sync.OnceValue(func() *blocks.Cutter { return blocks.NewCutter(g, outcome.Layout, nil, true) }),
	}}
	for v, position := range outcome.Layout.Position {
		result.Values[v] = t.codec.Decode(outcome.Cells.Value(position))
	}
	return result
}

// typedResult hands a result to the command line.
type typedResult[V any] struct {
	program Program[V]
	result  *Result[V]
}

func (t typedResult[V]) Graph() *graphs.Graph { return t.result.Graph }

func (t typedResult[V]) Values() graphs.Values {
	formatter, ok := t.program.(Formatter[V])
	if !ok {
		text := values.Text(t.result.Values)
		text.Concurrent = true // a value's methods already run on every worker at once
		return text
	}
	return graphs.Values{Kind: graphs.TextValues, Append: func(dst []byte, v int) []byte {
		return append(dst, formatter.Format(t.result, t.result.Values[v])...)
	}}
}

func (t typedResult[V]) Check() (checked bool, err error) {
	checker, ok := t.program.(Checker[V])
	if !ok {
		return false, nil
	}
	if err := program.Guard(func() error { return checker.Check(t.result) }); err != nil {
		return true, fmt.Errorf("%w: %w", ErrCheck, err)
	}
	return true, nil
}

func (t typedResult[V]) Describe() (text string) {
	describer, ok := t.program.(Describer[V])
	if !ok {
		return ""
	}
	if err := program.Guard(func() error { text = describer.Describe(t.result); return nil }); err != nil {
		return err.Error()
	}
	return text
}
