package cluster

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/env/bus"
)

// Cluster is a connection to the NATS server or servers that keep jobs.
type Cluster struct {
	// ExpireAfter is how long a process that leads jobs keeps those that have finished. Zero is for ever.
	ExpireAfter time.Duration

	// MemoryBudget is how many bytes of each job's graph and pages this process keeps. Zero is the default.
	MemoryBudget int
	memories     memories
	// IdleTime is how long a live job that this process leads stays warm. Zero is the default.
	IdleTime time.Duration
	retiring atomic.Bool

	conn     *nats.Conn
	js       jetstream.JetStream
	bus      *bus.Bus
	registry *bus.Stream
	log      zerolog.Logger
	copies   int            // of a new job's streams; zero for what suits the server
	server   *server.Server // nil unless it is embedded
	warned   sync.Map       // the warnings that have been given, each once

	closeOnce func() error
	discarded atomic.Bool
}

// newCluster uses a connection, whose handlers it extends.
func newCluster(conn *nats.Conn, domain string, log zerolog.Logger) (*Cluster, error) {
	js, err := jetstream.New(conn)
	if domain != "" {
		js, err = jetstream.NewWithDomain(conn, domain)
	}
	if err != nil {
		return nil, err
	}
	c := &Cluster{conn: conn, js: js, bus: bus.New(js), log: log}
	c.registry = c.bus.Stream(registryStream)
	c.closeOnce = sync.OnceValue(c.close)
	c.hearRefusals()
	return c, nil
}

// URL returns where the embedded server listens, or else the server that is in use.
func (c *Cluster) URL() string {
	if c.server != nil {
		return c.server.URL()
	}
	return Redact(c.conn.ConnectedUrl())
}

// Close disconnects, and stops the embedded server if there is one.
func (c *Cluster) Close() error { return c.closeOnce() }

// Discard starts to close a server that only this process can reach, and whose jobs go with it.
// That is mostly a wait for the disk, and so can pass while a result is checked and written.
func (c *Cluster) Discard() {
	if c.isThrowaway() {
		c.discarded.Store(true)
		go func() { _ = c.Close() }() // a later Close returns the error
	}
}

func (c *Cluster) isThrowaway() bool { return c.bus.Private && c.server.Temporary() }

func (c *Cluster) close() error {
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

func (c *Cluster) open(id string) (*bus.Job, error) { return c.bus.Job(id) }

// warnOnce does nothing with an empty text.
func (c *Cluster) warnOnce(text string) {
	if _, told := c.warned.LoadOrStore(text, true); !told && text != "" {
		c.log.Warn().Msg(text)
	}
}
