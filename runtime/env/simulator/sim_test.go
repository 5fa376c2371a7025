package simulator_test

import (
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

func colouring(t *testing.T, settings job.Settings) *plan.Plan {
	t.Helper()
	g, err := graphs.PowerLawCluster(200, 3, 0.1, 1)
	if err != nil {
		t.Fatal(err)
	}
	settings.Workers = 3
	settings.Batch = 8
	p, err := plan.New(program.Handle(color.App()).App(), nil, program.Input{Graph: g}, settings)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func finish(t *testing.T, p *plan.Plan, config simulator.Config) *simulator.Outcome {
	t.Helper()
	outcome, err := simulator.Run(p, config)
	if err != nil || outcome.Status.State != job.Done {
		t.Fatalf("seed %d: %v, with the status %+v", config.Seed, err, outcome.Status)
	}
	if report, err := inspect.Verify(t.Context(), outcome.Archive, p.Program); err != nil || report.Updates != 200 {
		t.Fatalf("seed %d: replayed %d updates: %v", config.Seed, report.Updates, err)
	}
	return outcome
}

func TestAWANCostsVirtualTime(t *testing.T) {
	local := finish(t, colouring(t, job.Settings{}), simulator.Config{}).Elapsed
	far := finish(t, colouring(t, job.Settings{WAN: "lab100"}), simulator.Config{}).Elapsed
	if local > 50*time.Millisecond || far < time.Second {
		t.Errorf("the job took %s locally and %s across regions", local, far)
	}
}

func TestASeedReplaysExactly(t *testing.T) {
	p := colouring(t, job.Settings{})
	seen := map[uint64]bool{}
	for seed := range uint64(20) {
		config := simulator.Config{Seed: seed, Standbys: 1, Faults: simulator.RandomFaults(rand.New(rand.NewPCG(seed, 1)))}
		first := finish(t, p, config)
		second := finish(t, p, config)
		if first.Trace != second.Trace || seen[first.Trace] {
			t.Errorf("seed %d: the traces are %x and %x, and those of other seeds %v", seed, first.Trace, second.Trace, seen)
		}
		seen[first.Trace] = true
	}
}

type mute struct{ node.Env }

func (mute) Pull(int, func([]byte)) {}

func TestAStalledJobIsAnError(t *testing.T) {
	_, err := simulator.Run(colouring(t, job.Settings{}), simulator.Config{
		Limit: 10 * time.Second, Wrap: func(env node.Env, _ node.Address) node.Env { return mute{env} },
	})
	if !errors.Is(err, simulator.ErrStalled) {
		t.Errorf("got %v", err)
	}
}
