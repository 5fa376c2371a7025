package cluster

import (
	"context"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/internal/runtime/bus"
	"github.com/sanguine-graph/sanguine/internal/runtime/server"
)

// Cluster is a connection to the NATS server or servers that keep jobs.
type Cluster struct {
	conn   *nats.Conn
	js     jetstream.JetStream
	log    zerolog.Logger
	copies int            // of each stream
	server *server.Server // nil unless it is embedded

	mutex    sync.Mutex
	registry jetstream.KeyValue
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
	if c.server != nil {
		go func() {
			select {
			case err := <-c.server.Faults():
				cancel(err)
			case <-ctx.Done():
			}
		}()
	}
	return ctx, cancel
}

func (c *Cluster) open(id string) (*bus.Job, error) { return bus.Open(c.js, id, c.copies) }
