package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"regexp"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
)

const (
	uploads        = 4 // objects that are encoded and stored at once
	cleanupTimeout = 5 * time.Second
)

var unsafeInID = regexp.MustCompile(`[^a-z0-9]+`)

func newID(app string) string {
	stem := strings.Trim(unsafeInID.ReplaceAllString(strings.ToLower(app), "-"), "-")
	return strings.TrimPrefix(stem[:min(len(stem), 24)]+"-"+strings.ToLower(rand.Text()[:8]), "-")
}

// Submit stores a planned job and names it. Hosts see it only once all of it is stored.
// A timeout that is not zero counts from then.
func (c *Cluster) Submit(ctx context.Context, p *plan.Plan, timeout time.Duration) (*Entry, error) {
	p.Spec.ID, p.Spec.Created = newID(p.Spec.App), time.Now()
	ctx, cancel := c.guard(ctx)
	defer cancel(nil)
	entry := &Entry{Spec: p.Spec, Status: job.Status{State: job.Running}}
	err := c.upload(ctx, p)
	if err == nil {
		entry.Deadline = deadlineAfter(timeout)
		_, err = c.putEntry(ctx, entry) // one that is there already is ours, from an attempt whose answer was lost
	}
	if err = causeOf(ctx, err); err != nil {
		cleanup, cancel := context.WithTimeout(context.WithoutCancel(ctx), cleanupTimeout)
		defer cancel()
		_ = c.Remove(cleanup, p.Spec.ID) // the first error is the one to tell
		return nil, fmt.Errorf("storing the job: %w", err)
	}
	c.log.Info().Str("job", p.Spec.ID).Int("blocks", len(p.Spec.Graph.Blocks)).Int("batch", p.Spec.Settings.Batch).Msg("submitted")
	return entry, nil
}

func (c *Cluster) upload(ctx context.Context, p *plan.Plan) error {
	stored, err := c.open(p.Spec.ID)
	if err != nil {
		return err
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(uploads)
	group.Go(func() error { return c.createRegistry(groupCtx) })
	if err := stored.Create(groupCtx, p.Spec.Settings.Regions()); err != nil {
		return cmp.Or(group.Wait(), err)
	}
	for _, object := range p.Objects() {
		group.Go(func() error {
			if err := groupCtx.Err(); err != nil {
				return err
			}
			data := object.Encode()
			return bus.Retry(groupCtx, func() error { return stored.Save(groupCtx, object.Name, data) })
		})
	}
	return group.Wait()
}

// causeOf prefers the reason why ctx ended to the error that its end gave rise to.
func causeOf(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}
