package cluster

import (
	"context"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Check runs the program's check on the result of a job that ended with a status. The job's entry
// keeps the outcome, since only a process that has the app and the whole graph can find it.
func (h *Handle) Check(ctx context.Context, result program.Result, status job.Status) (job.Status, error) {
	checked, failure := result.Check()
	status.CheckFailure = ""
	switch {
	case failure != nil:
		status.Check = job.CheckFailed
		status.CheckFailure = failure.Error()
	case checked:
		status.Check = job.CheckPassed
	default:
		status.Check = job.CheckAbsent
	}
	c := h.cluster
	if c.discarded.Load() || failure == nil && c.isThrowaway() { // nobody will ask
		return status, failure
	}
	if err := c.recordCheck(ctx, h.Spec.ID, status); err != nil && ctx.Err() == nil {
		c.log.Warn().Err(err).Str("job", h.Spec.ID).Msg("could not record the outcome of the job's check")
	}
	return status, failure
}

// recordCheck leaves the entry's time and version alone, and does nothing if the job has gone on since.
func (c *Cluster) recordCheck(ctx context.Context, id string, checked job.Status) error {
	for {
		entry, err := c.Job(ctx, id)
		if err != nil {
			return err
		}
		status := &entry.Status
		if status.State != job.Done || status.Seq != checked.Seq || status.Check == checked.Check {
			return nil
		}
		status.Check = checked.Check
		status.CheckFailure = checked.CheckFailure
		if stored, err := c.storeEntry(ctx, entry); stored || err != nil {
			return err
		}
	}
}
