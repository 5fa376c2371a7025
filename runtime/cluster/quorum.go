package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	quorumInterval = time.Second
	// quorumMisses in a row tell a lost quorum from one slow answer.
	quorumMisses = 3
)

// quorumLog tells once of each loss of a quorum, and of its return.
type quorumLog struct {
	log  zerolog.Logger
	of   string
	lost bool
}

// note takes why there is no quorum, or nil if there is one.
func (q *quorumLog) note(cause error) {
	switch {
	case cause != nil && !q.lost:
		q.log.Warn().Err(cause).Msg("lost the quorum of " + q.of)
	case cause == nil && q.lost:
		q.log.Info().Msg("regained the quorum of " + q.of)
	}
	q.lost = cause != nil
}

// noteStore waits for the job to stall, since a leader that has just started has heard from no replica.
func (q *quorumLog) noteStore(store job.Quorum, status job.Status) {
	up := 0
	for _, replica := range status.Replicas {
		if replica.Up {
			up++
		}
	}
	if up >= max(store.R, store.W) {
		q.note(nil)
	} else if status.Waiting != "" && status.Leader != "" {
		q.note(fmt.Errorf("%d of its %d replicas are up", up, len(status.Replicas)))
	}
}

// watchQuorum logs the loss of a NATS cluster's majority, until ctx ends. It says nothing of one that is still starting.
func (c *Cluster) watchQuorum(ctx context.Context) {
	quorum := quorumLog{log: c.log, of: "the NATS cluster"}
	misses := 0
	for formed := false; sleep(ctx, quorumInterval); {
		if c.conn.ConnectedClusterName() == "" {
			continue
		}
		if c.hasMajority(ctx) {
			formed = true
			misses = 0
			quorum.note(nil)
			continue
		}
		misses++
		if formed && misses >= quorumMisses && ctx.Err() == nil {
			quorum.note(bus.ErrNoQuorum)
		}
	}
}

func (c *Cluster) hasMajority(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, quorumInterval)
	defer cancel()
	_, err := c.registry.Info(ctx)
	return err == nil || errors.Is(err, jetstream.ErrStreamNotFound)
}
