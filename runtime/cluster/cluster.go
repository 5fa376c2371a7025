package cluster

import (
	"context"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/env/bus"
)

// Cluster is a connection to the NATS server or servers that keep jobs.
type Cluster struct {
	conn   *nats.Conn
	js     jetstream.JetStream
	log    zerolog.Logger
	copies int            // of each stream
	server *server.Server // nil unless it is embedded
}

// URL returns where the embedded server listens, or else the server that is in use.
func (c *Cluster) URL() string {
	if c.server != nil {
		return c.server.URL()
	}
	return Redact(c.conn.ConnectedUrl())
}

// Close disconnects, and stops the embedded server if there is one.
func (c *Cluster) Close() error {
	c.conn.Close()
	if c.server == nil {
		return nil
	}
	return c.server.Close()
}

// guard returns a context that also ends, with the cause, when the embedded server can no longer keep data.
func (c *Cluster) guard(ctx context.Context) (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	if c.server == nil {
		return ctx, cancel
	}
	health := c.server.Health()
	stop := context.AfterFunc(health, func() { cancel(context.Cause(health)) })
	return ctx, func(cause error) {
		stop()
		cancel(cause)
	}
}

func (c *Cluster) open(id string) (*bus.Job, error) { return bus.Open(c.js, id, c.copies) }
