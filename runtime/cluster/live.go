package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// A job is live from its first change on. While its entry says that it is running, its nodes stay up,
// and its leader says that it is done whenever every change has settled. When it has been idle for
// a while the entry says so too, and the nodes stop until the next change wakes it.
//
// No change is stranded between the two: a sender appends and then looks at the entry,
// and a leader ends the entry and then looks at the journal.

// DefaultIdleTime is how long a live job's nodes stay up with nothing to do.
const DefaultIdleTime = 5 * time.Minute

// ErrUnchangeable is in the error of a change to a job that takes none as it stands.
var ErrUnchangeable = errors.New("cannot be changed")

// Warm reports whether the job has been changed, and its nodes are wanted for further changes.
func (e *Entry) Warm() bool { return e.Live && e.Status.State == job.Running }

// Duration returns how long a job that has ended took, without the changes since.
func (e *Entry) Duration() time.Duration {
	if e.Live {
		return e.Took
	}
	return max(0, e.Changed.Sub(e.Spec.Created))
}

func (e *Entry) checkChangeable() error {
	id := e.Spec.ID
	_, isStep := job.ParentOf(id)
	switch {
	case e.Spec.IsPipeline() || isStep:
		return fmt.Errorf("job %s %w: %s is a pipeline, so run it again on the new graph", id, ErrUnchangeable, e.Spec.App)
	case e.Status.State == job.Cancelled:
		return fmt.Errorf("job %s %w until it is resumed: it is cancelled", id, ErrUnchangeable)
	case e.Status.State == job.Failed:
		return fmt.Errorf("job %s %w, since it failed: %s", id, ErrUnchangeable, e.Status.Failure)
	}
	return nil
}

// wake makes a job live and warm, and reports whether it was not.
func (c *Cluster) wake(ctx context.Context, stored *bus.Job, id string) (woke bool, err error) {
	for {
		entry, err := c.Job(ctx, id)
		if err != nil || entry.Warm() {
			return false, err
		}
		if err := entry.checkChangeable(); err != nil {
			return false, err
		}
		// A change that followed a journal's lost end would hide the loss, and be lost itself.
		if err := bus.Retry(ctx, func() error { return stored.Examine(ctx, len(entry.Spec.Graph.Blocks)) }); err != nil {
			return false, err
		}
		if err := stored.Feed().Create(ctx, feedBytes); err != nil {
			return false, err
		}
		if entry.Status.State == job.Done {
			entry.Took = entry.Duration()
		}
		entry.Live = true
		entry.Status.State = job.Running
		entry.Deadline = time.Time{}
		if put, err := c.putEntry(ctx, entry); put || err != nil {
			return put, err
		}
	}
}

// wakeIfStranded wakes an idle job whose journal has a change that its leader never saw. It returns the entry as it then is.
func (c *Cluster) wakeIfStranded(ctx context.Context, entry *Entry) (*Entry, error) {
	if !entry.Live || entry.Status.State != job.Done {
		return entry, nil
	}
	stored, err := c.open(entry.Spec.ID)
	if err != nil {
		return nil, err
	}
	stranded, err := hasChangeAfter(ctx, stored.Reader(), entry.Status.Seq)
	if err != nil || !stranded {
		return entry, err
	}
	if _, err := c.wake(ctx, stored, entry.Spec.ID); err != nil {
		return nil, err
	}
	return c.Job(ctx, entry.Spec.ID)
}

func hasChangeAfter(ctx context.Context, journal bus.Reader, after uint64) (found bool, _ error) {
	end, err := journal.End(ctx)
	if err != nil || end <= after {
		return false, err
	}
	err = journal.Follow(ctx, after+1, func(seq uint64, data []byte) bool {
		var record certifier.Record
		found = record.Decode(data, 0) == nil && record.Kind == certifier.KindChange
		return !found && seq < end
	})
	return found, err
}

// wakeStranded makes up for a leader that was killed between its two steps.
func (c *Cluster) wakeStranded(ctx context.Context) {
	listing, _ := c.List(ctx) // what is missed here is found by the next command on the job
	for _, entry := range listing.Entries {
		_, _ = c.wakeIfStranded(ctx, entry)
	}
}

// Retire has the live jobs that this process leads go idle as soon as they have settled.
func (c *Cluster) Retire() { c.retiring.Store(true) }

// idleness is how long a job has had nothing to do.
type idleness struct{ since atomic.Pointer[time.Time] }

func (i *idleness) stir() { i.since.Store(new(time.Now())) }

// staysWarm reports whether a status is of a live job whose entry is to stay as it is.
func (h *hosting) staysWarm(status job.Status) bool {
	if status.State != job.Done || !h.entry.Live {
		h.idleness.stir()
		return false
	}
	c := h.cluster
	return !c.retiring.Load() && time.Since(*h.idleness.since.Load()) < cmp.Or(c.IdleTime, DefaultIdleTime)
}

// asOf returns a status for one who waits until the changes up to a journal record have settled, if that is not zero.
func (m statusMessage) asOf(awaited uint64) job.Status {
	status := m.Status
	switch {
	case m.Warm && status.Seq < awaited:
		status.State = job.Running
	case awaited > 0 && status.State == job.Running && status.Changes != nil && status.Changes.SettledThrough >= awaited:
		status.State = job.Done // though a stream of later changes may never pause
	}
	return status
}

// awaitJournal has a watch of a warm job wait for the changes that have been acknowledged by now.
func (w *Watch) awaitJournal(ctx context.Context, entry *Entry) error {
	stored, err := w.cluster.open(entry.Spec.ID)
	if err == nil && entry.Warm() {
		w.awaited, err = stored.Reader().End(ctx)
	}
	return err
}

// overtaken reports whether a job has been woken since its nodes here started, so that they may not say that it is done.
func (h *hosting) overtaken(entry *Entry, status job.Status) bool {
	return status.State == job.Done && entry.Live && entry.revision != h.entry.revision
}
