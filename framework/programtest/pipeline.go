package programtest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/pipeline"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// pipelineTrial is a run of a pipeline under one schedule: a trial for each step.
type pipelineTrial struct {
	app    program.PipelineApp
	random *rand.Rand
	steps  []*trial
}

// testPipeline returns the values of the first schedule. unchanged tests the pipeline's own fields.
func testPipeline[V any](app program.PipelineApp, input program.Input, o options, unchanged func() error) ([]V, error) {
	random := rand.New(rand.NewPCG(o.seed, 0))
	var first []byte
	for schedule := range o.schedules {
		t := &pipelineTrial{app: app, random: random}
		encoded, err := t.run(input, o.maxRounds)
		if err := cmp.Or(unchanged(), err); err != nil {
			return nil, err
		}
		if schedule == 0 {
			first = encoded
		}
	}
	valueCodec, err := values.For[V]()
	if err != nil {
		return nil, err
	}
	result := make([]V, input.Graph.NumVertices())
	r := codec.NewReader(first)
	for v := range result {
		result[v] = valueCodec.Decode(r.Bytes())
	}
	return result, r.End()
}

// run takes the pipeline to its end, then replays it as after a crash, and checks its result.
func (t *pipelineTrial) run(input program.Input, maxRounds int) ([]byte, error) {
	whole, err := newTrial(t.app, input, maxRounds, t.random)
	if err != nil {
		return nil, err
	}
	spec := whole.plan.Spec
	code, err := t.app.Pipeline(nil)
	if err != nil {
		return nil, err
	}
	outcome, err := pipeline.Replay(spec, code, input, t.simulate)
	if err != nil {
		return nil, fmt.Errorf("the job failed: %w", err)
	}
	again, err := pipeline.Replay(spec, code, input, t.recall)
	if err == nil && (again.Steps != outcome.Steps || !bytes.Equal(again.Values, outcome.Values)) {
		err = fmt.Errorf("it came to another result.\n%s", likelyCauses)
	}
	if err != nil {
		return nil, fmt.Errorf("the pipeline is not deterministic: run again as after a crash, %w", err)
	}
	result, err := code.Finish(input, outcome.Values, 0)
	if err == nil {
		_, err = result.Check()
	}
	return outcome.Values, err
}

// simulate runs a step with the program that a worker would rebuild, and tests it as it does any program.
func (t *pipelineTrial) simulate(_ int, step *plan.Plan) (program.Result, job.Status, error) {
	_ = pipeline.Fingerprint(step, func(string, []byte) error { return nil }) // only storing can fail
	if err := (&trial{plan: step}).checkStart(); err != nil {
		return nil, job.Status{}, err
	}
	rebuilt, err := t.app.Configure(step.Spec.Params)
	if err != nil {
		return nil, job.Status{}, err
	}
	onWorkers := *step
	onWorkers.Program = rebuilt
	next := &trial{plan: &onWorkers}
	if err := next.run(t.random); err != nil {
		return nil, job.Status{}, err
	}
	if next.failure != nil {
		return nil, job.Status{}, next.failure
	}
	next.plan = step
	if err := next.recorder.checkMerging(t.random); err != nil {
		return nil, job.Status{}, err
	}
	if err := next.checkReplay(); err != nil {
		return nil, job.Status{}, fmt.Errorf("%w Look too for an Update that reads a slice, map or pointer of its program, which workers do not get", err)
	}
	t.steps = append(t.steps, next)
	return t.recall(len(t.steps), step)
}

// recall gives the result of a step that has run.
func (t *pipelineTrial) recall(number int, step *plan.Plan) (program.Result, job.Status, error) {
	if number > len(t.steps) {
		return nil, job.Status{}, errors.New("it had ended before this step")
	}
	ran := t.steps[number-1]
	if err := pipeline.CheckSame(step, ran.plan.Spec); err != nil {
		return nil, job.Status{}, err
	}
	result, err := step.Program.Finish(step.Outcome(ran.final))
	return result, job.StatusOf(step.Spec, ran.final), err
}
