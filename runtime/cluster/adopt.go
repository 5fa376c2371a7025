package cluster

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"
)

// Adopt uses a connection that the caller made. Close would close it, so the caller need not call that.
func Adopt(ctx context.Context, conn *nats.Conn, log zerolog.Logger) (*Cluster, error) {
	if !conn.IsConnected() {
		return nil, fmt.Errorf("the connection to NATS is %s", conn.Status())
	}
	c, err := newCluster(conn, "", log)
	if err != nil {
		return nil, err
	}
	if err := c.checkServer(ctx); err != nil {
		return nil, fmt.Errorf("NATS at %s: %w", c.URL(), err)
	}
	return c, nil
}
