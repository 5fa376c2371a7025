package simulation

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/pipeline"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	// pipelineOneIn: for so many of the seeds that -seeds asks for, one pipeline is simulated.
	pipelineOneIn = 10
	// A driver crashes at one in so many of the points where it can, until it has done so mostCrashes times.
	crashOneIn  = 4
	mostCrashes = 5
)

// The rare paths of a pipeline.
const (
	crashBeforeStep rarePath = "a driver's crash before a step was stored"
	crashWithinStep rarePath = "a driver's crash within a step"
	crashAtTheEnd   rarePath = "a driver's crash before the result was stored"
	recoveryInStep  rarePath = "a recovery within a step"
)

var errCrash = errors.New("the driver crashed")

// relay is a pipeline that one driver after another takes up. Each step is a job under faults of its own, with a full audit.
type relay struct {
	findings
	random *rand.Rand
	app    program.PipelineApp
	whole  *plan.Plan
	glitch *glitch

	stored  []*storedStep
	crashes int
	taken   map[rarePath]bool
	// unwatched says that a step had spans in which its monitors could not tell.
	unwatched bool
	// recall is how a later driver finds a step's result. A test plants a bug there.
	recall func(*relay, *storedStep) (*certifier.State, error)
}

type storedStep struct {
	plan    *plan.Plan
	atEnd   *certifier.State // as the driver that waited for it read it
	archive inspect.Archive  // once its nodes have settled
}

func recallStored(_ *relay, step *storedStep) (*certifier.State, error) {
	return step.archive.Final(context.Background())
}

func newRelay(seed uint64) (*relay, error) {
	random := rand.New(rand.NewPCG(seed, 3))
	settings := drawSettings(random)
	for !settings.Mode.Certified() {
		settings = drawSettings(random)
	}
	vertices := 2 + random.IntN(30)
	settings.Seed = seed
	settings.Batch = 1 + vertices/pick(random, 3, 6, 12)
	settings.PageCells = pick(random, 0, 1+vertices/4)
	settings.OnViolation = pick(random, recoveries...)
	settings.NoMonitors = false
	g, err := drawGraph(random, vertices, random.IntN(2) == 0)
	if err != nil {
		return nil, err
	}
	r := &relay{random: random, taken: map[rarePath]bool{}, recall: recallStored}
	r.glitch = drawGlitch(random, vertices, levelRounds, settings.OnViolation)
	r.app = program.Handle(framework.NewApp("levels", "", levels{glitch: r.glitch})).App().(program.PipelineApp)
	r.whole, err = plan.New(r.app, nil, program.Input{Graph: g, Predicates: r.glitch.predicates()}, settings)
	return r, err
}

// run returns the first breach.
func (r *relay) run() error {
	code, err := r.app.Pipeline(nil)
	if err != nil {
		return err
	}
	var outcomes []pipeline.Outcome // of the drivers that came to the end
	for {
		outcome, err := pipeline.Replay(r.whole.Spec, code, r.whole.Input, r.runStep)
		switch {
		case r.first != nil:
			return r.first
		case errors.Is(err, errCrash):
			continue
		case errors.Is(err, pipeline.ErrDiverged):
			r.breach(durable, "%v", err)
			return r.first
		case len(outcome.Violated) > 0 && r.unwatched: // the check of the result caught what a step could not
			return nil
		case err != nil:
			return err
		}
		outcomes = append(outcomes, outcome)
		if !r.crashesAt(crashAtTheEnd) {
			r.checkOutcomes(code, outcomes)
			return r.first
		}
	}
}

func (r *relay) crashesAt(point rarePath) bool {
	if r.crashes == mostCrashes || r.random.IntN(crashOneIn) > 0 {
		return false
	}
	r.crashes++
	r.taken[point] = true
	return true
}

func (r *relay) runStep(number int, step *plan.Plan) (program.Result, job.Status, error) {
	if number <= len(r.stored) {
		earlier := r.stored[number-1]
		if err := pipeline.CheckSame(step, earlier.plan.Spec); err != nil {
			return nil, job.Status{}, err
		}
		state, err := r.recall(r, earlier)
		return resultOf(step, state, err)
	}
	if r.crashesAt(crashBeforeStep) {
		return nil, job.Status{}, errCrash
	}
	stored, err := r.simulate(step)
	if err != nil {
		return nil, job.Status{}, err
	}
	r.stored = append(r.stored, stored)
	if r.crashesAt(crashWithinStep) { // the fleet goes on with the step
		return nil, job.Status{}, errCrash
	}
	return resultOf(step, stored.atEnd, nil)
}

func resultOf(step *plan.Plan, state *certifier.State, err error) (program.Result, job.Status, error) {
	if err != nil {
		return nil, job.Status{}, err
	}
	result, err := step.Program.Finish(step.Outcome(state))
	return result, job.StatusOf(step.Spec, state), err
}

func (r *relay) simulate(step *plan.Plan) (_ *storedStep, err error) {
	_ = pipeline.Fingerprint(step, func(string, []byte) error { return nil }) // only storing can fail
	s := drawWorld(r.random, r.random.Uint64())
	s.plan = step
	if s.config.Program, err = r.app.Configure(step.Spec.Params); err != nil {
		return nil, err
	}
	if len(step.Spec.Predicates) > 0 {
		s.glitch = r.glitch
	}
	stored := &storedStep{plan: step}
	var readErr error
	s.config.OnEnd = func(archive inspect.Archive) { stored.atEnd, readErr = archive.Final(context.Background()) }
	outcome, err := s.run()
	if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, s)
	}
	if outcome.Status.Recoveries > 0 {
		r.taken[recoveryInStep] = true
	}
	r.unwatched = r.unwatched || outcome.Status.Unknown > 0
	stored.archive = outcome.Archive
	return stored, readErr
}

func (r *relay) checkOutcomes(code program.Pipeline, outcomes []pipeline.Outcome) {
	first := outcomes[0]
	for _, outcome := range outcomes {
		if outcome.Steps != len(r.stored) || !bytes.Equal(outcome.Values, first.Values) {
			r.breach(durable, "two drivers came to different results")
		}
	}
	result, err := code.Finish(r.whole.Input, first.Values, 0)
	if err == nil {
		_, err = result.Check()
	}
	if err != nil {
		r.breach(serializable, "%v", err)
	}
}

func TestPipelineSeeds(t *testing.T) {
	met := map[rarePath]int{}
	for seed := *first; seed < *first+max(1, *seeds/pipelineOneIn); seed++ {
		r, err := newRelay(seed)
		if err == nil {
			err = r.run()
		}
		if err != nil {
			t.Fatalf("seed %d: %v\nto replay: go test ./test/simulation -run PipelineSeeds -seeds 1 -first %d", seed, err, seed)
		}
		for path := range r.taken {
			met[path]++
		}
	}
	t.Log(met)
	for _, path := range []rarePath{crashBeforeStep, crashWithinStep, crashAtTheEnd, recoveryInStep} {
		if met[path] == 0 && *seeds >= enoughSeeds {
			t.Errorf("no seed met with %s", path)
		}
	}
}

// runAgain is a driver that does not keep a finished step.
func runAgain(r *relay, step *storedStep) (*certifier.State, error) {
	again, err := r.simulate(step.plan)
	if err != nil {
		return nil, err
	}
	return again.atEnd, nil
}

func TestAStepThatRunsTwiceIsCaught(t *testing.T) {
	for seed := range uint64(searchLimit) {
		r, err := newRelay(seed)
		if err != nil {
			t.Fatal(err)
		}
		r.recall = runAgain
		if err := r.run(); errors.Is(err, durable) {
			t.Log(err)
			return
		}
	}
	t.Errorf("none of %d seeds found the invariant %q broken", searchLimit, durable)
}
