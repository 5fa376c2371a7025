package cluster

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// end records that a job is done or has failed, even one that was cancelled a moment before.
func (e *Entry) end(status job.Status) bool {
	if e.Status.State != job.Running && e.Status.State != job.Cancelled {
		return false
	}
	e.Status = status
	e.Status.Workers = nil
	e.Status.Replicas = nil
	return true
}

// Cancel stops a running job and keeps its work. It returns the entry, which shows if the job had ended before.
func (c *Cluster) Cancel(ctx context.Context, id string) (*Entry, error) {
	return c.change(ctx, id, func(entry *Entry) bool { return entry.cancel("") })
}

func (e *Entry) cancel(why string) bool {
	if e.Status.State != job.Running {
		return false
	}
	e.Status = job.Status{State: job.Cancelled, Failure: why}
	return true
}

// Resume lets an unfinished job run, for at most a timeout if that is not zero.
func (c *Cluster) Resume(ctx context.Context, id string, timeout time.Duration) (*Entry, error) {
	ctx, cancel := c.guard(ctx)
	defer cancel(nil)
	deadline := deadlineAfter(timeout)
	entry, err := c.change(ctx, id, func(entry *Entry) bool {
		newDeadline := entry.Status.State == job.Running && !entry.Deadline.Equal(deadline)
		if entry.Status.State != job.Cancelled && !entry.Damaged && !newDeadline {
			return false
		}
		entry.Status = job.Status{State: job.Running}
		entry.Deadline = deadline
		entry.Damaged = false
		return true
	})
	return entry, causeOf(ctx, err)
}

// Incomplete returns the jobs that have streams but no entry in a listing: their submission was cut short, or is under way.
func (c *Cluster) Incomplete(ctx context.Context, listing Listing) ([]string, error) {
	ids, err := c.bus.StoredIDs(ctx)
	var incomplete []string
	for _, id := range ids {
		_, listed := listing.found[id]
		parent, isStep := job.ParentOf(id)
		if !listed && (!isStep || !slices.Contains(ids, parent)) {
			incomplete = append(incomplete, id)
		}
	}
	return incomplete, err
}

// Remove deletes all that is kept of a job. If that is cut short, the job is left incomplete.
func (c *Cluster) Remove(ctx context.Context, id string) error {
	stored, err := c.open(id)
	if err != nil {
		return err
	}
	if err := dropSpareEntry(ctx, stored); err != nil {
		return err
	}
	if err := c.deleteEntry(ctx, id); err != nil {
		return err
	}
	if err := c.removeSteps(ctx, id); err != nil {
		return err
	}
	return stored.Remove(ctx)
}

// StoredStatus works out an unfinished job's counts from its snapshot and journal, with no leader.
// It fails if they are not whole.
func (c *Cluster) StoredStatus(ctx context.Context, entry *Entry) (job.Status, error) {
	if entry.Spec.IsPipeline() {
		return c.pipelineStatus(ctx, entry)
	}
	if entry.Status.State == job.Failed {
		return entry.Status, nil
	}
	stored, err := c.Archive(entry.Spec)
	if err != nil {
		return job.Status{}, err
	}
	state, err := stored.Current(ctx)
	if err != nil {
		return job.Status{}, err
	}
	if end, err := stored.Source.End(ctx); err != nil {
		return job.Status{}, err
	} else if end < state.Seq {
		return job.Status{}, fmt.Errorf("the journal of job %s ends at record %d, before its snapshot: %w", entry.Spec.ID, end, node.ErrDamaged)
	}
	status := job.StatusOf(entry.Spec, state)
	if !entry.Warm() {
		status.State = entry.Status.State
		status.Failure = entry.Status.Failure
	}
	return status, nil
}
