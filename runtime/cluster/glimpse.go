package cluster

import (
	"context"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
)

const (
	glimpseSuffix  = "glimpse"
	glimpseTimeout = 2 * time.Second
)

// offerGlimpses answers watchers. A job does not fail for the want of them.
func (h *hosting) offerGlimpses(loop *bus.Loop, l *leader.Leader) {
	_ = h.cluster.bus.Subscribe(h.ctx, h.stored.Subject(glimpseSuffix), func(request *nats.Msg) {
		loop.Post(func() {
			message, answers := l.Glimpse()
			if answers && request.Respond(message) != nil {
				_ = request.Respond(nil) // it was too large, and the watcher need not wait
			}
		})
	})
}

// Glimpse asks a running job's leader for its values. It fails if they are more than one message holds.
func (c *Cluster) Glimpse(ctx context.Context, id string) (*job.Glimpse, error) {
	stored, err := c.open(id)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, glimpseTimeout)
	defer cancel()
	answer, err := c.conn.RequestWithContext(ctx, stored.Subject(glimpseSuffix), nil)
	if err != nil {
		return nil, err
	}
	return job.DecodeGlimpse(answer.Data)
}
