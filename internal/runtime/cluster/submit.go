package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sanguine-graph/sanguine/internal/runtime/bus"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
	"github.com/sanguine-graph/sanguine/internal/runtime/plan"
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
func (c *Cluster) Submit(ctx context.Context, p *plan.Plan) error {
	p.Spec.ID, p.Spec.Created = newID(p.Spec.App), time.Now()
	stored, err := c.open(p.Spec.ID)
	if err != nil {
		return err
	}
	ctx, cancel := c.guard(ctx)
	defer cancel(nil)
	if err := c.upload(ctx, stored, p); err != nil {
		cleanup, cancel := context.WithTimeout(context.WithoutCancel(ctx), cleanupTimeout)
		defer cancel()
		_ = stored.Remove(cleanup) // the first error is the one to tell
		return fmt.Errorf("storing the job: %w", causeOf(ctx, err))
	}
	if err := c.putEntry(ctx, &Entry{Spec: p.Spec, Status: job.Status{State: job.Running}}); err != nil {
		return fmt.Errorf("registering the job: %w", causeOf(ctx, err))
	}
	c.log.Info().Str("job", p.Spec.ID).Int("blocks", len(p.Spec.Graph.Blocks)).Int("batch", p.Spec.Settings.Batch).Msg("submitted")
	return nil
}

func (c *Cluster) upload(ctx context.Context, stored *bus.Job, p *plan.Plan) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(uploads)
	group.Go(func() error {
		_, err := c.jobRegistry(groupCtx)
		return err
	})
	if err := stored.Create(ctx, p.Spec.Settings.Regions()); err != nil {
		return errors.Join(err, group.Wait())
	}
	for _, object := range p.Objects() {
		group.Go(func() error {
			if err := groupCtx.Err(); err != nil {
				return err
			}
			return stored.Save(groupCtx, object.Name, object.Encode())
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
