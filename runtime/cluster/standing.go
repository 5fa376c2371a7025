package cluster

import (
	"context"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// LiveStatus returns the next status of a job that a fleet or this process serves.
func (c *Cluster) LiveStatus(ctx context.Context, entry *Entry) (job.Status, error) {
	heard, stop := context.WithCancel(ctx)
	defer stop()
	status := entry.Status
	_, err := c.Await(heard, entry, func(next job.Status) {
		status = next
		stop()
	})
	if err != nil && (heard.Err() == nil || ctx.Err() != nil) {
		return status, err
	}
	return c.WithCounts(ctx, entry, status)
}

// IdleStatus returns the status of a job that nothing serves. If it is unfinished, it waits for the remedy.
func (c *Cluster) IdleStatus(ctx context.Context, entry *Entry, remedy string) (status job.Status, err error) {
	status = entry.Status
	if entry.Warm() { // it may have been left at any point
		if status, err = c.StoredStatus(ctx, entry); err != nil {
			return status, err
		}
	}
	if status.State == job.Running {
		status.Waiting = remedy
	}
	return c.WithCounts(ctx, entry, status)
}

// WithCounts fills in a status that has no counts, as after a cancellation, from what is stored.
func (c *Cluster) WithCounts(ctx context.Context, entry *Entry, status job.Status) (job.Status, error) {
	if status.Seq > 0 || status.State == job.Failed { // it may have failed for damage, since the entry was read
		return status, nil
	}
	stored, err := c.StoredStatus(ctx, entry)
	stored.State = status.State
	stored.Failure = status.Failure
	stored.Waiting = status.Waiting
	return stored, err
}

// CheckWhole refuses a job whose journal has lost its end, to which a leader would go on appending.
func (c *Cluster) CheckWhole(ctx context.Context, id string) error {
	entry, err := c.Job(ctx, id)
	if err == nil {
		_, err = c.StoredStatus(ctx, entry)
	}
	return err
}
