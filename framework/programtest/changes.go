package programtest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	defaultChanges = 16
	// Of the schedules, one in so many is run again with changes.
	changedOneIn = 4
)

// testChanges changes the graph of finished jobs, and checks the result each time that it settles.
func testChanges(app program.App, input program.Input, o options, random *rand.Rand) error {
	for range (o.schedules + changedOneIn - 1) / changedOneIn {
		t, err := newTrial(app, input, o.maxRounds, random)
		if err != nil {
			return err
		}
		changes := simulator.RandomChanges(random, input.Graph, o.changes)
		config := unsteady(random)
		config.Changes = changes
		config.Stepwise = true
		outcome, err := simulator.Run(t.plan, config)
		if err != nil {
			return err
		}
		t.stored = outcome.Archive
		if err := t.checkSettlements(outcome, changes); err != nil {
			return err
		}
		if err := t.checkReplay(); err != nil {
			return err
		}
	}
	return nil
}

// checkSettlements goes through the journal, and runs the program's check wherever a change has settled.
func (t *trial) checkSettlements(outcome *simulator.Outcome, changes []job.Change) error {
	ctx := context.Background()
	stored, err := t.stored.Graph(ctx)
	if err != nil {
		return err
	}
	state, err := t.stored.Snapshot(ctx, 0)
	if err != nil {
		return err
	}
	check := func() error {
		ended, err := program.OutcomeOf(t.plan.Spec, stored, state)
		if err != nil {
			return err
		}
		return t.check(ended)
	}
	var record certifier.Record
	for i, data := range outcome.Journal {
		if err := record.Decode(data, 0); err != nil {
			return err
		}
		verdict := state.Judge(uint64(i+1), &record)
		if state.Stage == certifier.Failed {
			err = fmt.Errorf("the job failed: %s", state.Failure)
		} else if record.Kind == certifier.KindSettled && !verdict.Void {
			err = check()
		}
		if err != nil {
			return fmt.Errorf("after %s: %w", describe(changes[:state.Changes.Taken]), err)
		}
	}
	return nil
}

// describe writes the last change as a change file would.
func describe(changes []job.Change) string {
	if len(changes) == 0 {
		return "no change"
	}
	var lines []string
	for _, o := range changes[len(changes)-1].Operations {
		line := fmt.Sprintf("- %q", o.From)
		if o.Op == job.AddEdge || o.Op == job.AddVertex {
			line = fmt.Sprintf("+ %q", o.From)
		}
		if o.Op.OfEdge() {
			line += fmt.Sprintf(" %q", o.To)
		}
		if o.Weighted {
			line += fmt.Sprint(" ", o.Weight)
		}
		lines = append(lines, line)
	}
	return fmt.Sprintf("change %d to the graph (%s)", len(changes), strings.Join(lines, "; "))
}
