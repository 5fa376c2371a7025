package cluster

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
)

// Adopt uses a connection that the caller made. Close would close it, so the caller need not call that.
func Adopt(ctx context.Context, conn *nats.Conn, log zerolog.Logger) (*Cluster, error) {
	if !conn.IsConnected() {
		return nil, fmt.Errorf("the connection to NATS is %s", conn.Status())
	}
	js, err := jetstream.New(conn)
	if err != nil {
		return nil, err
	}
	c := &Cluster{conn: conn, js: js, log: log, copies: 1}
	if conn.ConnectedClusterName() != "" {
		c.copies = clusteredCopies
	}
	if err := c.checkServer(ctx); err != nil {
		return nil, fmt.Errorf("NATS at %s: %w", c.URL(), err)
	}
	return c, nil
}
