package simulation

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"math"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
)

// invariant names a promise. It is in the error of a run that breaks it.
type invariant string

func (i invariant) Error() string { return string(i) }

// The invariants, as docs/guarantees.md names them. That safety needs no clock, lease
// or lock is tested by holding the others while those are broken.
const (
	serializable invariant = "serializable"
	opaque       invariant = "an update sees only a serial state"
	onVerdict    invariant = "no commit without a verdict"
	atMostOnce   invariant = "at most once"
	durable      invariant = "durable"
	progress     invariant = "progress"
	noSilence    invariant = "no violation passes in silence"
)

// findings keeps a run's first breach: the later ones mostly follow from it.
type findings struct{ first error }

func (f *findings) breach(broken invariant, format string, args ...any) {
	if f.first == nil {
		f.first = fmt.Errorf("the invariant \"%w\" is broken: %s", broken, fmt.Sprintf(format, args...))
	}
}

// checkExplained wants explain to find all that it looks for, whatever was trimmed or undone.
func (f *findings) checkExplained(stored inspect.Archive) {
	if _, err := inspect.Explain(context.Background(), stored, inspect.ExplainOptions{Limit: math.MaxInt}); err != nil {
		f.breach(durable, "explain says: %v", err)
	}
}

// audit watches one run.
type audit struct {
	findings
	*scenario
	ledger    *ledger
	states    map[uint64]uint32 // a checksum of the first leader's state after each record
	replicas  []*replicaTap     // the latest process of each
	unsettled error             // why a lingering job may not end yet
}

// run runs a scenario, with any bug that its config plants, and returns the first breach.
func (s *scenario) run() (*simulator.Outcome, error) {
	start, err := certifier.Restore(s.plan.Objects()[0].Encode())
	if err != nil {
		return nil, err
	}
	a := &audit{
		scenario: s, states: map[uint64]uint32{},
		replicas: make([]*replicaTap, s.plan.Spec.Settings.Servers),
	}
	a.ledger = newLedger(&a.findings, s.plan.Spec, start)
	s.breaches = &a.findings
	config := s.config
	config.Judge, config.Wrap = a.judge(s.config.Judge), func(env node.Env, self node.Address) node.Env {
		env = a.tap(env, self)
		if s.config.Wrap != nil {
			env = s.config.Wrap(env, self)
		}
		return env
	}
	outcome, err := simulator.Run(s.plan, config)
	s.noteSwitches(outcome.Status)
	switch {
	case errors.Is(err, simulator.ErrStalled) && a.unsettled != nil:
		a.breach(progress, "all has committed, but %v", a.unsettled)
	case errors.Is(err, simulator.ErrStalled):
		a.breach(progress, "%v", err)
	case err != nil:
		return outcome, errors.Join(a.first, err)
	case outcome.Status.State != job.Done:
		a.checkFailure(outcome.Status.Failure)
	default:
		a.checkResult(outcome)
	}
	return outcome, a.first
}

// judge enters each record's first verdict in the ledger, and holds every other leader to it.
func (a *audit) judge(judge leader.Judge) leader.Judge {
	if judge == nil {
		judge = (*certifier.State).Judge
	}
	return func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
		if seq != state.Seq+1 {
			a.breach(durable, "a leader judges record %d after record %d", seq, state.Seq)
		}
		verdict := judge(state, seq, record)
		sum := crc32.ChecksumIEEE(state.Snapshot())
		if first, again := a.states[seq]; !again {
			a.states[seq] = sum
			a.ledger.enter(record, verdict, state)
			a.notePaths(record, verdict, state)
		} else if sum != first {
			a.breach(durable, "two leaders differ after record %d", seq)
		}
		return verdict
	}
}

// checkResult tests what the job has stored.
func (a *audit) checkResult(outcome *simulator.Outcome) {
	ctx := context.Background()
	spec := a.plan.Spec
	final, err := outcome.Archive.Final(ctx)
	if err != nil {
		a.breach(durable, "the job is reported done, but: %v", err)
		return
	}
	ledger := a.ledger.at(final.Seq)
	for cell := range final.Cells.Cells() {
		if !bytes.Equal(final.Cells.Value(cell), ledger.latest(cell).value) {
			a.breach(durable, "the stored result lacks the last commit to cell %#x", cell)
		}
	}
	if outcome.Status.Malformed > 0 {
		a.breach(progress, "the nodes dropped %d of each other's messages as malformed", outcome.Status.Malformed)
	}
	if spec.Settings.Mode == job.Sequential && a.ownWrites && spec.Locking() && a.config.Faults.For == 0 && outcome.Status.Aborted > 0 {
		a.breach(progress, "sequential mode aborted %d updates with no fault", outcome.Status.Aborted)
	}
	a.checkExplained(outcome.Archive)
	if a.glitch != nil && a.checkGlitch(ledger, outcome.Status) {
		return
	}
	certified := spec.Settings.Mode.Certified() || spec.Synchronous
	if certified {
		if report, err := inspect.Verify(ctx, outcome.Archive, a.plan.Program); err != nil || !report.Ended {
			a.breach(serializable, "verify covers %+v, and says: %v", report, err)
		}
	}
	if certified || spec.Settings.Mode == job.LockFree {
		result, err := a.plan.Program.Finish(a.plan.Outcome(final))
		if err == nil {
			_, err = result.Check()
		}
		if err != nil {
			a.breach(serializable, "%v", err)
		}
	}
}
