package cluster

import (
	"context"
	"errors"

	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Archive returns what a job has stored.
func (c *Cluster) Archive(spec *job.Spec) (inspect.Archive, error) {
	stored, err := c.open(spec.ID)
	return inspect.Archive{Spec: spec, Source: stored.Reader()}, err
}

// Result fetches the result of a job that this process planned, and so has the graph of.
func (c *Cluster) Result(ctx context.Context, p *plan.Plan) (program.Result, error) {
	stored, err := c.Archive(p.Spec)
	if err != nil {
		return nil, err
	}
	state, err := stored.Final(ctx)
	if err != nil {
		return nil, err
	}
	return p.Program.Finish(p.Outcome(state))
}

// StoredResult fetches a job's result, and its graph with it.
func (c *Cluster) StoredResult(ctx context.Context, spec *job.Spec, configured program.Program) (program.Result, error) {
	stored, err := c.Archive(spec)
	if err != nil {
		return nil, err
	}
	state, err := stored.Final(ctx)
	if err != nil {
		return nil, err
	}
	outcome, err := stored.Outcome(ctx, state)
	if err != nil {
		return nil, err
	}
	return configured.Finish(outcome)
}

// Run takes a planned job from submission to result, with the host's nodes in this process.
func (c *Cluster) Run(ctx context.Context, p *plan.Plan, host Host, progress func(job.Status)) (program.Result, job.Status, error) {
	if _, err := c.Submit(ctx, p, 0); err != nil {
		return nil, job.Status{}, err
	}
	status, err := c.Drive(ctx, p.Spec, host, progress)
	if err == nil {
		err = ErrorOf(status)
	}
	if err != nil {
		return nil, status, err
	}
	result, err := c.Result(ctx, p)
	return result, status, err
}

// ErrorOf says why an ended job has no result, or returns nil.
func ErrorOf(status job.Status) error {
	switch {
	case status.State == job.Done:
		return nil
	case status.Failure != "":
		return errors.New(status.Failure)
	}
	return errors.New("the job was " + string(status.State))
}
