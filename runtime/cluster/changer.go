package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// longestID is in bytes. The feed repeats each change's id.
const longestID = 256

// Changer changes one job's graph, and reads what has settled. It needs neither the graph nor
// the app, and is safe for concurrent use.
type Changer struct {
	cluster *Cluster
	id      string
	stored  *bus.Job
	host    func(restart bool) error
	woken   atomic.Bool // the job has been seen to be live
}

// Changer returns a job's changer. Where no fleet serves the job, host must see that this process
// does: it is called whenever the job needs its nodes, and told if any that are up must start anew.
func (c *Cluster) Changer(id string, host func(restart bool) error) (*Changer, error) {
	stored, err := c.open(id)
	return &Changer{cluster: c, id: id, stored: stored, host: host}, err
}

// Wake makes the job live, and has its nodes start if they are not up.
func (c *Changer) Wake(ctx context.Context) error {
	woke, err := c.cluster.wake(ctx, c.stored, c.id)
	c.woken.Store(err == nil)
	if err == nil && c.host != nil {
		return c.host(woke)
	}
	return err
}

// stillServed is for a wait that takes long. It fails once the job has stopped.
func (c *Changer) stillServed(ctx context.Context) error {
	entry, err := c.cluster.Job(ctx, c.id)
	switch {
	case err != nil:
		return err
	case entry.Status.State == job.Failed || entry.Status.State == job.Cancelled:
		return fmt.Errorf("job %s has stopped: %w", c.id, ErrorOf(entry.Status))
	}
	return c.Wake(ctx)
}

func checkChange(change job.Change) error {
	if len(change.ID) > longestID {
		return fmt.Errorf("the id has %d bytes, and may have %d", len(change.ID), longestID)
	}
	return change.Check()
}

// withID lets an append be tried again.
func withID(change job.Change) job.Change {
	change.ID = cmp.Or(change.ID, rand.Text())
	return change
}

// store returns a change's place in the journal, once it is durable. The job must have been woken,
// and be woken again afterwards unless the change is seen to settle.
func (c *Changer) store(ctx context.Context, change job.Change) (seq uint64, err error) {
	record := change.Record()
	err = bus.Retry(ctx, func() (err error) {
		seq, err = c.stored.AppendAndLocate(ctx, record)
		return err
	})
	return seq, err
}

// Applied is what came of a change. Its settlement may cover other changes too.
type Applied struct {
	Outcome job.ChangeOutcome
	Settled *job.Settled
}

// Change sends a change and waits until it has settled. It calls stored, if that is not nil, once no crash can lose the change.
func (c *Changer) Change(ctx context.Context, change job.Change, stored func()) (Applied, error) {
	if err := checkChange(change); err != nil {
		return Applied{}, err
	}
	ctx, cancel := c.cluster.guard(ctx)
	defer cancel(nil)
	applied, err := c.change(ctx, withID(change), stored)
	return applied, causeOf(ctx, err)
}

func (c *Changer) change(ctx context.Context, change job.Change, stored func()) (applied Applied, err error) {
	if err := c.Wake(ctx); err != nil {
		return applied, err
	}
	end, err := bus.Request(ctx, c.stored.Feed().End)
	if err != nil {
		return applied, err
	}
	send := func(ctx context.Context) error {
		_, err := c.store(ctx, change)
		if err == nil && stored != nil {
			stored()
		}
		return err
	}
	reader := settlementReader{each: func(settled *job.Settled) bool {
		at := slices.IndexFunc(settled.Outcomes, func(o job.ChangeOutcome) bool { return o.ID == change.ID })
		if at >= 0 {
			applied = Applied{Outcome: settled.Outcomes[at], Settled: settled}
		}
		return at < 0
	}}
	err = c.stored.Feed().FollowEffects(ctx, end, send, reader.take, func() error { return c.stillServed(ctx) })
	return applied, cmp.Or(err, reader.malformed)
}

// settlementReader gives each whole settlement in a feed's messages, until each returns false.
type settlementReader struct {
	each      func(*job.Settled) bool
	parts     assembler
	malformed error
}

func (r *settlementReader) take(_ uint64, data []byte) bool {
	var settled *job.Settled
	settled, r.malformed = r.parts.take(data)
	return r.malformed == nil && (settled == nil || r.each(settled))
}

// Follow gives the settlements after the one with a number, as they come, until each returns false.
// After zero, it starts at the oldest that the feed still holds.
func (c *Changer) Follow(ctx context.Context, after uint64, each func(*job.Settled) bool) error {
	entry, err := c.cluster.Job(ctx, c.id)
	if err != nil {
		return err
	}
	feed := c.stored.Feed()
	if !entry.Live {
		if err := cmp.Or(entry.checkChangeable(), feed.Create(ctx, feedBytes)); err != nil {
			return err
		}
	}
	dropped, err := bus.Request(ctx, feed.Dropped)
	if err != nil {
		return err
	}
	var gap error
	// Each settlement has at least one message, so none that is wanted lies before this one.
	start := max(after, dropped)
	reader := settlementReader{each: func(settled *job.Settled) bool {
		if settled.Number <= after {
			return true
		}
		if after > 0 && settled.Number > after+1 {
			gap = bus.ErrFeedDropped
			return false
		}
		after = settled.Number
		return each(settled)
	}}
	err = feed.Follow(ctx, start, reader.take, func() error { return nil })
	return cmp.Or(err, reader.malformed, gap)
}

// awaitSettled waits until the changes up to a journal record have settled.
func (c *Changer) awaitSettled(ctx context.Context, seq uint64) error {
	feed := c.stored.Feed()
	end, err := readFeedEnd(ctx, feed)
	if err != nil || end.Through >= seq {
		return err
	}
	return feed.Follow(ctx, end.message, func(_ uint64, data []byte) bool {
		position, err := decodeFeed[feedPosition](data)
		return err != nil || position.Through < seq
	}, func() error { return c.stillServed(ctx) })
}
