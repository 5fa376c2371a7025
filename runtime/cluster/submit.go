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

	// An id is the start of its app's name, and random letters.
	stemLength   = 24
	randomLength = 8
)

var unsafeInID = regexp.MustCompile(`[^a-z0-9]+`)

func newID(app string) string {
	stem := strings.Trim(unsafeInID.ReplaceAllString(strings.ToLower(app), "-"), "-")
	return strings.TrimPrefix(stem[:min(len(stem), stemLength)]+"-"+strings.ToLower(rand.Text()[:randomLength]), "-")
}

// Submit stores a planned job and names it. Hosts see it only once all of it is stored.
// A timeout that is not zero counts from then.
func (c *Cluster) Submit(ctx context.Context, p *plan.Plan, timeout time.Duration) (*Entry, error) {
	c.shareBlocks(p)
	return c.submit(ctx, p.Spec, p.Objects(), timeout)
}

func (c *Cluster) submit(ctx context.Context, spec *job.Spec, objects []plan.Object, timeout time.Duration) (*Entry, error) {
	spec.ID = newID(spec.App)
	spec.Created = time.Now()
	ctx, cancel := c.guard(ctx)
	defer cancel(nil)
	entry := &Entry{Spec: spec, Status: job.Status{State: job.Running}}
	compared := c.compareBuilds(entry)
	err := c.upload(ctx, spec.ID, objects)
	compared()
	if err == nil {
		entry.Deadline = deadlineAfter(timeout)
		err = c.register(ctx, entry)
	}
	if err != nil {
		cleanup, cancel := context.WithTimeout(context.WithoutCancel(ctx), cleanupTimeout)
		defer cancel()
		err = fmt.Errorf("storing the job: %w", causeOf(ctx, err))
		_ = c.Remove(cleanup, spec.ID) // the first error is the one to tell
		return nil, err
	}
	c.log.Info().Str("job", spec.ID).Int("objects", len(objects)).Int("batch", spec.Settings.Batch).Msg("submitted")
	return entry, nil
}

// upload makes a job's streams, and stores its objects.
func (c *Cluster) upload(ctx context.Context, id string, objects []plan.Object) error {
	stored, err := c.open(id)
	if err != nil {
		return err
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(uploads)
	group.Go(func() error { return c.createRegistry(groupCtx) })
	short, err := stored.Create(groupCtx, c.copies)
	if err != nil {
		return cmp.Or(group.Wait(), err)
	}
	if short {
		c.warnOnce("a node of the cluster is away: the job is stored on the other two until it returns")
	}
	for _, object := range objects {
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

// register shows an uploaded job to the hosts.
func (c *Cluster) register(ctx context.Context, entry *Entry) error {
	// An entry that is there already is ours, from an attempt whose answer was lost.
	if _, err := c.putEntry(ctx, entry); err != nil {
		return err
	}
	return c.saveSpareEntry(ctx, entry)
}

// causeOf prefers the reason why ctx ended to the error that its end gave rise to.
func causeOf(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}
