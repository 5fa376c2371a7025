package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// expiryInterval is the most time between two looks for jobs to delete.
const expiryInterval = 10 * time.Second

// expireJobs deletes the jobs that finished more than ExpireAfter ago, until ctx ends. Several processes may do so at once.
func (c *Cluster) expireJobs(ctx context.Context) {
	var listing Listing
	for c.ExpireAfter > 0 && sleep(ctx, min(c.ExpireAfter, expiryInterval)) {
		listing, _ = c.Relist(ctx, listing) // each entry is read again before its job goes
		for _, entry := range listing.Entries {
			if !entry.expired(c.ExpireAfter) {
				continue
			}
			if err := c.removeIfExpired(ctx, entry.Spec.ID); err != nil && ctx.Err() == nil {
				c.log.Warn().Err(err).Str("job", entry.Spec.ID).Msg("could not delete an expired job")
			}
		}
	}
}

// expired spares whatever can still be resumed, and a job that has been changed: no file holds its graph.
func (e *Entry) expired(after time.Duration) bool {
	finished := e.Status.State == job.Done || e.Status.State == job.Failed && !e.Damaged
	return finished && !e.Live && time.Since(e.Changed) > after
}

func (c *Cluster) removeIfExpired(ctx context.Context, id string) error {
	entry, err := c.Job(ctx, id)
	if errors.Is(err, ErrNoJob) {
		return nil
	}
	if err != nil || !entry.expired(c.ExpireAfter) {
		return err
	}
	if err := c.Remove(ctx, id); err != nil {
		return err
	}
	c.log.Info().Str("job", id).Time("finished", entry.Changed).Msg("deleted an expired job")
	return nil
}
