package pipeline

import (
	"cmp"
	"fmt"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// MaxSteps stops a pipeline that would never end. Each step keeps streams until it is removed.
const MaxSteps = 2000

// Runner takes a planned step to its end, or finds that it has ended before.
// If the step's program fails, the error is a [Failure].
type Runner func(number int, step *plan.Plan) (program.Result, job.Status, error)

// Failure is an error that every replay would meet again, and so ends the pipeline.
// Any other, such as a lost connection, leaves it to be resumed.
type Failure struct{ Err error }

func (f Failure) Error() string { return f.Err.Error() }
func (f Failure) Unwrap() error { return f.Err }

// Outcome is what a pipeline came to.
type Outcome struct {
	Values []byte // as the pipeline encodes them
	Steps  int
	// Violated names the predicates that the values violate. It is not stored, since the job's status counts them.
	Violated []string
}

// Replay runs a pipeline's code from the top.
func Replay(spec *job.Spec, p program.Pipeline, input program.Input, run Runner) (Outcome, error) {
	r := &replay{spec: spec, run: run}
	input.Predicates = spec.Predicates
	values, err := p.Run(input, r.step)
	switch {
	case r.err != nil: // even if the code went on without the step
		return Outcome{}, r.err
	case err != nil:
		return Outcome{}, Failure{err}
	}
	violated, err := checkResult(spec, p, input, values)
	if err != nil {
		return Outcome{Violated: violated}, Failure{err}
	}
	return Outcome{Values: values, Steps: r.steps, Violated: violated}, nil
}

type replay struct {
	spec  *job.Spec
	run   Runner
	steps int
	err   error // of the first step that had one
}

func (r *replay) step(step program.Step) (program.Result, job.Status, error) {
	if r.err != nil {
		return nil, job.Status{}, r.err
	}
	r.steps++
	result, status, err := r.planAndRun(step)
	if err != nil {
		r.err = fmt.Errorf("%s: %w", Title(r.steps, step.Name), err)
	}
	return result, status, r.err
}

func (r *replay) planAndRun(step program.Step) (program.Result, job.Status, error) {
	if r.steps > MaxSteps {
		return nil, job.Status{}, Failure{fmt.Errorf("a pipeline may have %d steps, and this one has not ended", MaxSteps)}
	}
	step.Input.Name = r.spec.Graph.Name
	params := map[string]string{job.StepParam: step.Name}
	planned, err := plan.New(stepApp{r.spec, step}, params, step.Input, r.settings(step))
	if err != nil {
		return nil, job.Status{}, Failure{err}
	}
	planned.Spec.ID = job.StepID(r.spec.ID, r.steps)
	return r.run(r.steps, planned)
}

// settings are the pipeline's, but for what must suit the step.
func (r *replay) settings(step program.Step) job.Settings {
	settings := r.spec.Settings
	if r.spec.Elastic {
		settings.Batch = 0 // it was chosen for the size of the first graph
	}
	settings.Batch = cmp.Or(step.Batch, settings.Batch)
	settings.MaxRounds = cmp.Or(step.MaxRounds, settings.MaxRounds)
	settings.OnViolation = cmp.Or(step.OnViolation, settings.OnViolation)
	// A program that runs twice on one graph must not draw the same numbers twice.
	settings.Seed = cmp.Or(step.Seed, settings.Seed+uint64(r.steps)<<32)
	return settings
}

// Title names a step for people.
func Title(number int, name string) string { return fmt.Sprintf("step %d (%s)", number, name) }

// stepApp has a step planned under its pipeline's name and version, by which workers find it.
type stepApp struct {
	parent *job.Spec
	step   program.Step
}

func (a stepApp) Info() program.Info {
	return program.Info{Name: a.parent.App, Version: a.parent.AppVersion, Params: a.step.Params}
}

func (a stepApp) Configure(map[string]string) (program.Program, error) { return a.step.Program, nil }
