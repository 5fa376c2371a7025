package engine_test

import (
	"errors"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

func socialAcrossRegions(t *testing.T, settings job.Settings) planned {
	settings.WAN = "aws"
	settings.Batch = 20
	return planJob(t, color.Program{}, program.Input{Graph: must(graphs.PowerLawCluster(2000, 3, 0.1, 1))}, settings)
}

func TestEventualCommitsWhatOptimisticAborts(t *testing.T) {
	t.Parallel()
	config := simulator.Config{Seed: 7}
	eventual := socialAcrossRegions(t, job.Settings{Mode: job.Eventual}).simulated(config)
	if _, err := eventual.replay(); !errors.As(err, new(*inspect.Mismatch)) || eventual.Violations == 0 {
		t.Errorf("want violations, and a run that verify rejects; got %d and %v", eventual.Violations, err)
	}
	optimistic := socialAcrossRegions(t, job.Settings{}).simulated(config)
	optimistic.requireRight()
	if optimistic.Aborted == 0 {
		t.Error("the optimistic run met no conflict")
	}
}

func TestSequentialNeverAbortsWithoutFaults(t *testing.T) {
	t.Parallel()
	for _, store := range []string{"N3R1W3", "N3R2W2", "N5R1W5", "N5R3W3"} {
		e := socialAcrossRegions(t, job.Settings{Mode: job.Sequential, Store: must(job.ParseQuorum(store))}).simulated(simulator.Config{Seed: 7})
		e.requireRight()
		if e.Aborted != 0 || e.Violations != 0 || e.LockConflicts == 0 {
			t.Errorf("%s: %+v", store, e.Status)
		}
	}
}

// slowReader stands for a task that takes long between its locks and its end.
type slowReader struct {
	node.Env
	delay time.Duration
}

func (e slowReader) Listen(receive func([]byte)) {
	e.Env.Listen(func(payload []byte) {
		if _, cells := must(wire.Decode(payload)).Message.(*wire.Pages); cells {
			e.After(e.delay, func() { receive(payload) })
		} else {
			receive(payload)
		}
	})
}

func TestReportAbortsASlowTaskEarly(t *testing.T) {
	t.Parallel()
	for _, mode := range []job.Mode{job.Optimistic, job.Eventual} {
		e := socialAcrossRegions(t, job.Settings{Mode: mode}).simulated(simulator.Config{
			Seed: 7, Wrap: func(env node.Env, _ node.Address) node.Env { return slowReader{env, 450 * time.Millisecond} },
		})
		if len(e.aborts(certifier.Violated)) == 0 {
			t.Errorf("%s: none of %d violations aborted an update", mode, e.Violations)
		}
		if mode.Certified() {
			e.requireRight()
		}
	}
}

func TestAStoreThatIsAlwaysSlowStillAnswers(t *testing.T) {
	t.Parallel()
	for _, delay := range []time.Duration{2600 * time.Millisecond, 12 * time.Second} {
		planJob(t, color.Program{}, program.Input{Graph: must(graphs.Grid(12, 12))}, job.Settings{}).simulated(simulator.Config{
			Seed: 7, Wrap: func(env node.Env, _ node.Address) node.Env { return slowReader{env, delay} },
		}).requireRight()
	}
}

func TestBrokenLocksMoveARecoveringJobToQuorums(t *testing.T) {
	t.Parallel()
	for _, recovery := range []job.Recovery{job.Selective, job.Rewind, job.Rollback, job.Restart} {
		e := socialAcrossRegions(t, job.Settings{Mode: job.Eventual, OnViolation: recovery}).simulated(simulator.Config{Seed: 7})
		if e.State != job.Done || e.Recoveries == 0 || !e.OnQuorums || e.Committed != 2000 {
			t.Errorf("%s: %+v", recovery, e.Status)
		}
	}
}

func TestAdaptiveMovesToQuorumsAndBack(t *testing.T) {
	t.Parallel()
	// Conflicts are frequent just after the hubs, and rare among the leaves.
	g := must(graphs.PowerLawCluster(20_000, 3, 0.1, 1))
	settings := job.Settings{Mode: job.Adaptive, WAN: "aws", Batch: 50, InFlight: 4, AdaptAbove: 0.04}
	e := planJob(t, color.Program{}, program.Input{Graph: g}, settings).simulated(simulator.Config{Seed: 7})
	e.requireRight()
	if e.ModeSwitches != 2 || e.OnQuorums {
		t.Fatalf("%+v", e.Status)
	}
}
