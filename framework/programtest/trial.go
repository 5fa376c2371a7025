package programtest

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
)

// abortOneIn says how many tasks are aborted by force.
const abortOneIn = 4

// trial is a run of the program under one schedule.
type trial struct {
	plan     *plan.Plan
	recorder *recorder
	stored   inspect.Archive
	final    *certifier.State
	failure  error // of the job
}

func newTrial(app program.App, input program.Input, maxRounds int, random *rand.Rand) (*trial, error) {
	settings := job.Settings{
		Workers: 1 + random.IntN(4), InFlight: 1 + random.IntN(3), MaxRounds: maxRounds, NoMonitors: true,
		SnapshotBytes: 1 << 30, // so that the whole journal is there to replay
	}
	if input.Graph != nil {
		settings.Batch = min(1+input.Graph.NumVertices()/(2+random.IntN(10)), job.MaxBatch)
	}
	planned, err := plan.New(app, nil, input, settings)
	return &trial{plan: planned}, err
}

func (t *trial) run(random *rand.Rand) error {
	recorded := *t.plan
	t.recorder = newRecorder(t.plan.Program)
	recorded.Program = t.recorder
	config := unsteady(random)
	config.Judge = aborting(random.Uint64())
	outcome, err := simulator.Run(&recorded, config)
	if err != nil {
		return err
	}
	if outcome.Status.State != job.Done {
		t.failure = errors.New(outcome.Status.Failure)
	}
	t.stored = outcome.Archive
	t.final, err = t.stored.Latest(context.Background())
	return err
}

// unsteady draws a network that delays, reorders and repeats messages.
func unsteady(random *rand.Rand) simulator.Config {
	config := simulator.Config{Seed: random.Uint64(), Sharing: 1, Faults: simulator.Faults{For: time.Minute}, MaxEvents: math.MaxUint64}
	for _, fault := range []simulator.Fault{simulator.Delay, simulator.Reordering, simulator.Duplication} {
		config.Faults.Chances[fault] = 0.01
	}
	return config
}

// aborting returns a certifier that also throws some sound tasks away, so that their updates run again.
func aborting(seed uint64) leader.Judge {
	return func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
		if rand.New(rand.NewPCG(seed, seq)).IntN(abortOneIn) == 0 {
			record.Doomed = nil
			for i := range record.Vertices {
				record.Doomed = append(record.Doomed, uint32(i))
			}
		}
		return state.Judge(seq, record)
	}
}
