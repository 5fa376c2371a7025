package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	statusSuffix  = "status"
	statusVersion = 1
	heldStatuses  = 64
	pollInterval  = 500 * time.Millisecond
	// leaderSilence is how long a job may go without a status before it is said to wait for a leader.
	leaderSilence = 3 * time.Second
	noLeader      = "a leader: none is serving the job"
)

type statusMessage struct {
	Version int        `json:"version"`
	Status  job.Status `json:"status"`
	Warm    bool       `json:"warm,omitempty"` // a live job is done for now
}

// statusSender broadcasts a leader's statuses. The last one goes to the registry first,
// so that whoever hears of a job's end finds it there.
func (h *hosting) statusSender() func(job.Status) {
	otherBuild := h.hearOtherBuilds()
	var ending atomic.Bool
	return func(status job.Status) {
		warm := h.staysWarm(status)
		if warm || status.State == job.Running {
			h.broadcast(statusMessage{Status: status, Warm: warm})
		} else if ending.CompareAndSwap(false, true) {
			h.threads.Go(func() {
				defer ending.Store(false)
				err := h.recordEnd(status, otherBuild())
				if err != nil && h.ctx.Err() == nil {
					h.cluster.log.Debug().Err(err).Str("job", h.spec.ID).Msg("could not record the job's end")
				}
			})
		}
	}
}

func (h *hosting) broadcast(message statusMessage) {
	message.Version = statusVersion
	if data, err := json.Marshal(message); err == nil {
		_ = h.cluster.conn.Publish(h.stored.Subject(statusSuffix), data) // the next tick brings another
	}
}

func (h *hosting) recordEnd(status job.Status, otherBuild string) error {
	entry, err := h.cluster.change(h.ctx, h.spec.ID, func(entry *Entry) bool {
		entry.OtherBuild = cmp.Or(otherBuild, entry.OtherBuild)
		return !h.overtaken(entry, status) && entry.end(status)
	})
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(h.ctx), cleanupTimeout) // the end stops the nodes
	defer cancel()
	entry, err = h.cluster.wakeIfStranded(ctx, entry)
	if err == nil && entry.Status.State != job.Running {
		h.broadcast(statusMessage{Status: status})
	}
	return err
}

// Watch is a subscription to a job's statuses.
type Watch struct {
	cluster      *Cluster
	id           string
	messages     chan *nats.Msg
	subscription *nats.Subscription
	poll         *time.Ticker
	last         job.Status
	heard        time.Time
	// awaited, if set, is the journal record up to which a live job must have settled to count as done.
	awaited uint64
}

// Watch subscribes to a job's statuses.
func (c *Cluster) Watch(id string) (*Watch, error) {
	stored, err := c.open(id)
	if err != nil {
		return nil, err
	}
	w := &Watch{cluster: c, id: id, messages: make(chan *nats.Msg, heldStatuses), last: job.Status{State: job.Running}, heard: time.Now()}
	if w.subscription, err = c.conn.ChanSubscribe(stored.Subject(statusSuffix), w.messages); err != nil {
		return nil, err
	}
	w.poll = time.NewTicker(pollInterval)
	return w, nil
}

// Close ends the subscription.
func (w *Watch) Close() {
	w.poll.Stop()
	_ = w.subscription.Unsubscribe() // it fails only when the connection has closed
}

// Next waits for the job's next status. A broadcast can be lost, so it also asks the registry.
func (w *Watch) Next(ctx context.Context) (job.Status, error) {
	for {
		select {
		case <-ctx.Done():
			return w.last, context.Cause(ctx)
		case msg := <-w.messages:
			var m statusMessage
			if json.Unmarshal(msg.Data, &m) == nil && m.Version == statusVersion && m.Status.State != "" {
				w.last = m.asOf(w.awaited)
				w.heard = time.Now()
				return w.last, nil
			}
		case <-w.poll.C:
			if changed, err := w.askRegistry(ctx); changed || err != nil {
				return w.last, err
			}
		}
	}
}

func (w *Watch) askRegistry(ctx context.Context) (changed bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, 2*pollInterval)
	defer cancel()
	entry, err := w.cluster.readEntry(ctx, w.id)
	silent := time.Since(w.heard) >= leaderSilence
	if err == nil && silent && entry.Status.State == job.Running {
		_, err = w.cluster.registry.Info(ctx) // it knows sooner that the majority has gone
	}
	switch {
	case w.cluster.bus.Refusal() != nil:
		return false, w.cluster.bus.Refusal()
	case errors.Is(err, ErrNoJob) || errors.Is(err, ErrUnreadable) || errors.Is(err, nats.ErrConnectionClosed):
		return false, err
	case err == nil && entry.Status.State != job.Running:
		w.last = entry.Status
	case !silent:
		return false, nil
	case !w.cluster.conn.IsConnected():
		w.last.Waiting = "the NATS server: the connection is lost"
	case err != nil && w.cluster.bus.Clustered():
		w.last.Waiting = "JetStream: " + bus.ErrNoQuorum.Error()
	case err != nil:
		w.last.Waiting = "JetStream: " + err.Error()
	default:
		w.last.Waiting = noLeader
	}
	return true, nil
}
