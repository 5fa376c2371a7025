package command

import (
	"context"
	"errors"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// withCheck checks the result of a job that is done, unless that has been done or this binary lacks its app.
func (t *tool) withCheck(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, status job.Status) (job.Status, error) {
	if status.State != job.Done || status.Check != "" {
		return status, nil
	}
	handle, unable := engine.Attach(entry.Spec, t.apps...)
	if unable != nil {
		t.note("the result is not checked: " + unable.Error())
		return status, nil
	}
	result, err := handle.Result(ctx)
	if err != nil {
		return status, err
	}
	status, _ = handle.Check(ctx, result, status) // the status holds the failure
	return status, nil
}

func listedState(status job.Status) job.State {
	if status.Wrong() {
		return stateWrong
	}
	return status.State
}

// failureOf is errorOf, but also for a result that is known to be wrong.
func (t *tool) failureOf(id string, status job.Status, where *whereFlags) error {
	if status.Wrong() {
		return errors.New(status.CheckFailure)
	}
	return t.errorOf(id, status, where)
}
