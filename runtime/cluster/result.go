package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	settledTries = 8
	settledPause = 50 * time.Millisecond
)

// Archive returns what a job has stored.
func (c *Cluster) Archive(spec *job.Spec) (inspect.Archive, error) {
	stored, err := c.open(spec.ID)
	return inspect.Archive{Spec: spec, Source: stored.Reader()}, err
}

// Result fetches the result of a job that this process planned, and so has the graph of until that is changed.
func (c *Cluster) Result(ctx context.Context, p *plan.Plan) (program.Result, error) {
	stored, state, err := c.finalState(ctx, p.Spec)
	if err != nil {
		return nil, err
	}
	if state.Changes.Taken > 0 {
		return finish(ctx, stored, state, p.Program)
	}
	return p.Program.Finish(p.Outcome(state))
}

// StoredResult fetches a job's result, and its graph with it.
func (c *Cluster) StoredResult(ctx context.Context, spec *job.Spec, configured program.Program) (program.Result, error) {
	stored, state, err := c.finalState(ctx, spec)
	if err != nil {
		return nil, err
	}
	return finish(ctx, stored, state, configured)
}

func finish(ctx context.Context, stored inspect.Archive, state *certifier.State, configured program.Program) (program.Result, error) {
	outcome, err := stored.Outcome(ctx, state)
	if err != nil {
		return nil, err
	}
	return configured.Finish(outcome)
}

// finalState returns a state that is done. While changes keep coming, it is one that covers all that the feed has told of.
func (c *Cluster) finalState(ctx context.Context, spec *job.Spec) (archive inspect.Archive, state *certifier.State, _ error) {
	stored, err := c.open(spec.ID)
	if err != nil {
		return archive, nil, err
	}
	archive = inspect.Archive{Spec: spec, Source: stored.Reader()}
	state, err = archive.Final(ctx)
	for try := 0; try < settledTries && movedOn(err); try++ {
		end, feedErr := readFeedEnd(ctx, stored.Feed())
		if feedErr != nil || !sleep(ctx, time.Duration(try)*settledPause) {
			break
		}
		if !end.More {
			state, err = archive.SettledAfter(ctx, end.Through)
		}
	}
	return archive, state, err
}

// movedOn reports an error that a live leader can cause: it may be in the middle of a repair, or trim what is being read.
func movedOn(err error) bool {
	return errors.Is(err, inspect.ErrUnsettled) || errors.Is(err, node.ErrTrimmed) || errors.Is(err, jetstream.ErrObjectNotFound)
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
