package simulation

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
)

// changedOneIn: for so many of the seeds that -seeds asks for, one job is simulated with changes.
const changedOneIn = 5

// stream is a job that is sent changes, from its start on and under faults.
type stream struct {
	findings
	plan   *plan.Plan
	config simulator.Config
	stored *blocks.Graph
	glitch *glitch // or nil. It strikes after the first change that takes effect.
	spoilt bool    // and the monitors have said that they could not tell

	settlements []settlement
	lastChange  uint64 // its record

	states map[uint64]uint32 // a checksum of the first leader's state after each record
	graph  model             // as the settled changes leave it
	sent   map[string]job.Change
	feed   map[string]string // the values as a follower of the settlements has them

	met map[string]int // the cases that the seeds must meet with
}

func newStream(seed uint64, met map[string]int) (*stream, error) {
	random := rand.New(rand.NewPCG(seed, 2))
	s := &stream{states: map[uint64]uint32{}, sent: map[string]job.Change{}, met: met}
	s.config = simulator.Config{
		Seed: seed, Limit: progressBound, MaxEvents: maxEvents, Faults: simulator.RandomFaults(random), Standbys: random.IntN(3),
		Sharing: pick(random, 0, 0, 0.5, 1), MessageBytes: pick(random, 0, 0, 0, 64), MemoryBudget: pick(random, 0, 0, 0, 2048),
		Pause: pick(random, 0, time.Millisecond, 100*time.Millisecond, time.Second), Stepwise: random.IntN(3) == 0,
		Settle: pick(random, 0, time.Second), // in which a snapshot may follow the last settlement
	}
	settings := drawSettings(random)
	for settings.Mode == job.Eventual {
		settings = drawSettings(random)
	}
	vertices := 2 + random.IntN(30)
	settings.Seed = seed
	settings.Batch = 1 + vertices/pick(random, 3, 6, 12)
	settings.PageCells = pick(random, 0, 1, 1+vertices/4)
	g, err := drawGraph(random, vertices, random.IntN(3) == 0)
	if err != nil {
		return nil, err
	}
	s.graph = modelOf(g)
	s.drawChanges(random, simulator.RandomChanges(random, g, 1+random.IntN(12)))
	app := s.drawApp(random, &settings)
	s.plan, err = plan.New(program.Handle(app).App(), nil, program.Input{Graph: g, Predicates: s.glitch.predicates()}, settings)
	return s, err
}

// drawApp gives programs that repair, and others that run again from their start.
func (s *stream) drawApp(random *rand.Rand, settings *job.Settings) framework.App {
	sometimes := func() bool { return random.IntN(3) == 0 }
	choice := random.IntN(12)
	if choice < 4 && settings.Mode != job.LockFree {
		settings.OnViolation = pick(random, recoveries[1:]...)
		settings.NoMonitors = false
		s.glitch = &glitch{} // at ID 0, which no other vertex ever takes
	}
	switch {
	case settings.Mode == job.LockFree:
		return framework.NewApp("recolouring", "", recolouring{})
	case choice < 2 || choice == 4:
		return framework.NewApp("mending", "", mending{glitch: s.glitch})
	case choice < 4:
		return framework.NewApp("neighbour-sum", "", neighbourSum{rounds: 2, synchronous: sometimes(), aggregates: sometimes(), glitch: s.glitch})
	case choice == 5:
		return framework.NewApp("bank", "", bank{phases: 2})
	}
	return framework.NewApp("signing", "", signing{synchronous: sometimes(), runsOn: sometimes(), startsOver: random.IntN(9) == 0})
}

func (s *stream) drawChanges(random *rand.Rand, changes []job.Change) {
	for _, change := range changes {
		for i := range change.Operations {
			if o := &change.Operations[i]; o.Op == job.AddEdge && random.IntN(4) == 0 {
				o.Weighted = true
				o.Weight = pick[float64](random, 1, 2, 3, 0.5, refusedWeight)
			}
		}
		s.sent[change.ID] = change
		s.config.Changes = append(s.config.Changes, change)
		if random.IntN(8) == 0 {
			s.config.Changes = append(s.config.Changes, pick(random, s.config.Changes...))
		}
	}
}

func runStream(seed uint64, judge leader.Judge, met map[string]int) error {
	s, err := newStream(seed, met)
	if err != nil {
		return err
	}
	if err := s.run(judge); err != nil {
		return fmt.Errorf("seed %d, %s with %+v: %w", seed, s.plan.Spec.App, s.plan.Spec.Settings, err)
	}
	return nil
}

func TestChangeSeeds(t *testing.T) {
	met := map[string]int{}
	for seed := *first; seed < *first+max(1, *seeds/changedOneIn); seed++ {
		if err := runStream(seed, (*certifier.State).Judge, met); err != nil {
			t.Fatalf("%v\nto replay: go test ./test/simulation -run ChangeSeeds -seeds 1 -first %d", err, seed)
		}
	}
	t.Log(met)
	for _, what := range []string{
		"a task that had the old edges", "changes that settle together", "a start over", "a repeated change", "a refusal",
		"a trimmed journal", "a recovery after a change", "a read of single values",
	} {
		if met[what] == 0 && *seeds >= enoughSeeds {
			t.Errorf("no seed met with %s", what)
		}
	}
}

// commitOnStaleEdges takes a task from before the last change for one of this round.
func commitOnStaleEdges(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
	if record.Kind == certifier.KindTask && record.RoundStartSeq < state.Changes.EditSeq {
		record = copyOf(record)
		record.RoundStartSeq = state.RoundStartSeq
		record.ReadAt = state.Seq
	}
	return state.Judge(seq, record)
}

func TestACommitOnStaleEdgesIsCaught(t *testing.T) {
	for seed := range uint64(searchLimit) {
		if err := runStream(seed, commitOnStaleEdges, map[string]int{}); errors.Is(err, serializable) && runStream(seed, (*certifier.State).Judge, map[string]int{}) == nil {
			t.Log(err)
			return
		}
	}
	t.Errorf("none of %d seeds found the invariant %q broken", searchLimit, serializable)
}
