package bus

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// peerSilence is how long a stream's copy may miss its leader's heartbeats, of one a second, and still count as up.
const peerSilence = 5 * time.Second

// ErrNoQuorum reports a stream that cannot be written, nor be trusted to give its latest state.
var ErrNoQuorum = errors.New("most of the NATS cluster's nodes are down, or are electing a leader")

// Stream is a JetStream stream. No method but Create tries again: see [Retry].
type Stream struct {
	bus    *Bus
	name   string
	config atomic.Pointer[jetstream.StreamConfig] // as it was last seen
}

// Stream returns a stream's handle, without a call to the server.
func (b *Bus) Stream(name string) *Stream { return &Stream{bus: b, name: name} }

// Info returns the stream's state, as a leader that has its majority sees it.
func (s *Stream) Info(ctx context.Context) (*jetstream.StreamInfo, error) {
	stream, err := s.open(ctx)
	if err != nil {
		return nil, err
	}
	return stream.CachedInfo(), nil
}

func (s *Stream) open(ctx context.Context) (jetstream.Stream, error) {
	stream, err := call(ctx, s.bus, requestTimeout, func(ctx context.Context) (jetstream.Stream, error) {
		return s.bus.js.Stream(ctx, s.name)
	})
	if errors.Is(err, jetstream.ErrStreamNotFound) && s.bus.Clustered() {
		// A node that lags says so of a new stream. Only leaders answer for a message.
		if _, err := s.Last(ctx, "none"); !errors.Is(err, jetstream.ErrStreamNotFound) {
			return nil, ErrNoQuorum
		}
	}
	if err != nil {
		return nil, err
	}
	info := stream.CachedInfo()
	if !hasQuorum(info.Cluster) {
		return nil, ErrNoQuorum
	}
	s.config.Store(&info.Config)
	return stream, nil
}

// hasQuorum is needed since a stream's copies answer for it while they have no leader,
// and a leader that has lost its majority takes up to 20 s to step down.
func hasQuorum(cluster *jetstream.ClusterInfo) bool {
	if cluster == nil {
		return true
	}
	up := 1
	for _, peer := range cluster.Replicas {
		if IsUp(peer) {
			up++
		}
	}
	return cluster.Leader != "" && 2*up > len(cluster.Replicas)+1
}

// IsUp reports whether a stream's leader has heard lately from one of its copies.
func IsUp(peer *jetstream.PeerInfo) bool { return peer.Active > 0 && peer.Active < peerSilence }

// Store waits for the stream to acknowledge a message, and returns its sequence number.
func (s *Stream) Store(ctx context.Context, msg *nats.Msg) (seq uint64, err error) {
	publish := func(ctx context.Context) (*jetstream.PubAck, error) {
		return s.bus.js.PublishMsg(ctx, msg, jetstream.WithRetryAttempts(0))
	}
	var ack *jetstream.PubAck
	for {
		err = s.bus.window.carry(ctx, len(msg.Data), func() (err error) {
			ack, err = call(ctx, s.bus, transferTimeout(len(msg.Data)), publish)
			return err
		})
		switch {
		case err == nil:
			return ack.Sequence, nil
		case errors.Is(err, nats.ErrMaxPayload):
			return 0, fmt.Errorf("the server's max_payload, %d bytes, is too low for a message of %d", s.bus.conn.MaxPayload(), len(msg.Data))
		case !outgrown(err):
			return 0, nameLimit(err)
		}
		if err := s.grow(ctx, len(msg.Data)); err != nil {
			return 0, err
		}
	}
}

// Purge drops messages.
func (s *Stream) Purge(ctx context.Context, which jetstream.StreamPurgeOpt) error {
	stream, err := s.open(ctx)
	if err != nil {
		return err
	}
	return s.bus.do(ctx, func(ctx context.Context) error { return stream.Purge(ctx, which) })
}

// Delete removes the stream, if it is there.
func (s *Stream) Delete(ctx context.Context) error {
	err := s.bus.do(ctx, func(ctx context.Context) error { return s.bus.js.DeleteStream(ctx, s.name) })
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil
	}
	return err
}

// update stores the stream's configuration if edit changes it.
func (s *Stream) update(ctx context.Context, edit func(*jetstream.StreamInfo) (changed bool)) error {
	seen, err := s.Info(ctx)
	if err != nil {
		return err
	}
	info := *seen
	if !edit(&info) {
		return nil
	}
	defer s.config.Store(nil)
	return s.bus.do(ctx, func(ctx context.Context) error {
		_, err := s.bus.js.UpdateStream(ctx, info.Config)
		return err
	})
}
