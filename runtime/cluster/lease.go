package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// On a fleet, a lease picks one of the workers that have a pipeline to drive it. That only saves
// work: no result depends on it, since two drivers ask for the same steps and store the same bytes.
const (
	leaseSuffix  = "driver"
	leaseVersion = 1
	leaseBeat    = 250 * time.Millisecond
	// leaseSilence is how long a driver may go unheard before another takes its place.
	leaseSilence = 2 * time.Second
)

var errDeposed = errors.New("another process drives it now")

// claim is a record of a pipeline's journal, and the heartbeat of the driver that appended it.
type claim struct {
	Version int    `json:"version"`
	Seq     uint64 `json:"seq"`
	// Revision is that of the job's entry. Every driver stops when that changes, so the lease is free.
	Revision uint64 `json:"revision"`
}

// lease is one process's view of who drives a pipeline.
type lease struct {
	cluster  *Cluster
	stored   *bus.Job
	revision uint64
	seen     uint64 // the last claim in the journal, when it was last read
	heard    atomic.Pointer[time.Time]
	newest   atomic.Uint64 // of the claims that were heard
}

// servePipeline drives a pipeline whenever nobody else does, until ctx ends. A process that
// cannot, but serves leaders, tells the watchers what the job waits for.
func (s *service) servePipeline(ctx context.Context, entry *Entry) {
	c := s.cluster
	spec := entry.Spec
	var apps []program.App
	leads := false
	for _, host := range s.hosts {
		leads = leads || host.Leader
		if host.Workers > 0 {
			apps = append(apps, host.Apps...)
		}
	}
	handle, refusal := c.Attach(spec, apps...)
	if refusal != nil && len(apps) > 0 {
		c.log.Warn().Err(refusal).Msg("not serving a job")
	}
	l, stopListening, err := c.openLease(entry)
	if err != nil {
		c.log.Warn().Err(err).Str("job", spec.ID).Msg("not serving a job")
		return
	}
	defer stopListening()
	for serving := true; serving; serving = sleep(ctx, leaseBeat) {
		switch {
		case refusal == nil:
			err := l.driveIfFree(ctx, handle)
			if err != nil && ctx.Err() == nil {
				c.log.Warn().Err(err).Str("job", spec.ID).Msg("stopped driving a pipeline")
			}
		case leads && l.silent():
			c.publishStatus(l.stored, job.Status{State: job.Running, Waiting: "a worker that has the app " + spec.App})
		}
	}
}

func (c *Cluster) openLease(entry *Entry) (_ *lease, stopListening func(), _ error) {
	stored, err := c.open(entry.Spec.ID)
	if err != nil {
		return nil, nil, err
	}
	l := &lease{cluster: c, stored: stored, revision: entry.revision}
	l.heard.Store(new(time.Now()))
	subscription, err := c.conn.Subscribe(stored.Subject(leaseSuffix), func(msg *nats.Msg) {
		var beat claim
		if json.Unmarshal(msg.Data, &beat) == nil && beat.Version == leaseVersion {
			l.heard.Store(new(time.Now()))
			l.newest.Store(max(l.newest.Load(), beat.Seq))
		}
	})
	return l, func() { _ = subscription.Unsubscribe() }, err // it fails only when the connection has closed
}

func (l *lease) silent() bool { return time.Since(*l.heard.Load()) > leaseSilence }

func (l *lease) driveIfFree(ctx context.Context, handle *Handle) error {
	ours, won, err := l.take(ctx)
	if !won {
		return err
	}
	beat, err := json.Marshal(ours)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer every(ctx, leaseBeat, func() {
		if l.newest.Load() > ours.Seq {
			cancel(errDeposed)
		}
		_ = l.cluster.conn.Publish(l.stored.Subject(leaseSuffix), beat) // the next beat brings another
	})()
	l.cluster.log.Info().Str("job", handle.Spec.ID).Msg("driving a pipeline")
	defer l.cluster.tidyIfRemoved(ctx, handle.Spec.ID)
	return handle.runDriver(ctx, false)
}

// tidyIfRemoved frees a step that was being stored while its pipeline was removed.
func (c *Cluster) tidyIfRemoved(ctx context.Context, id string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), cleanupTimeout)
	defer cancel()
	if _, err := c.Job(ctx, id); errors.Is(err, ErrNoJob) {
		_ = c.removeSteps(ctx, id) // one that stays only takes room
	}
}

// take appends a claim if the lease is free. Of several that try at once, one wins.
func (l *lease) take(ctx context.Context) (ours claim, won bool, err error) {
	last, err := l.lastClaim(ctx)
	if err != nil {
		return ours, false, err
	}
	if last.Seq != l.seen { // its driver may not have sent a heartbeat yet
		l.seen = last.Seq
		l.heard.Store(new(time.Now()))
	}
	if last.Revision >= l.revision && !l.silent() {
		return ours, false, nil
	}
	ours = claim{Version: leaseVersion, Seq: last.Seq + 1, Revision: l.revision}
	record, err := json.Marshal(ours)
	if err != nil {
		return ours, false, err
	}
	_, err = bus.Request(ctx, func(ctx context.Context) (*jetstream.PubAck, error) {
		return l.cluster.js.Publish(ctx, l.stored.Subject("journal"), record, jetstream.WithExpectLastSequence(last.Seq))
	})
	if errors.As(err, new(*jetstream.APIError)) {
		return ours, false, nil
	}
	return ours, err == nil, err
}

func (l *lease) lastClaim(ctx context.Context) (last claim, _ error) {
	journal := l.stored.Reader()
	end, err := journal.End(ctx)
	if err != nil || end == 0 {
		return last, err
	}
	record, err := journal.Record(ctx, end)
	if err != nil {
		return last, err
	}
	if err := json.Unmarshal(record, &last); err != nil {
		return last, fmt.Errorf("journal record %d: %w", end, err)
	}
	return last, nil
}
