package bus

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// placementPatience is how long a new stream waits for a node that may be starting.
	placementPatience = 2 * time.Second
	// firstReservation is a stream's size on an account that demands one. It grows as it fills.
	firstReservation = 4 << 20
)

// Create makes the stream unless it is there, in a form that the server allows.
//
// If config names no number of copies, a cluster keeps three. A cluster that has not heard from
// its third node since it started keeps two, and short then says that [Bus.WidenShort] is due.
func (s *Stream) Create(ctx context.Context, config jetstream.StreamConfig) (short bool, err error) {
	config.Name = s.name
	if config.MaxBytes == 0 { // only a stream that asks for a bound may drop what it holds
		config.Discard = jetstream.DiscardNew
	}
	chosen := config.Replicas > 0
	if !chosen && s.bus.Clustered() {
		config.Replicas = ClusterCopies
	}
	create := func(ctx context.Context) (jetstream.Stream, error) { return s.bus.js.CreateStream(ctx, config) }
	began := time.Now()
	err = Retry(ctx, func() error {
		for {
			_, err := call(ctx, s.bus, requestTimeout, create)
			switch code := codeOf(err); {
			case code == jetstream.JSErrCodeStreamNameInUse:
				return nil
			case code == codeMaxBytesRequired && config.MaxBytes == 0:
				config.MaxBytes = firstReservation
			case code == codeNotClustered && !chosen && config.Replicas > 1:
				config.Replicas = 1
			case code == codeNoPeers && !chosen && config.Replicas == ClusterCopies && time.Since(began) > placementPatience:
				config = shortened(config)
			default:
				return err
			}
		}
	})
	switch {
	case err == nil:
		return isShort(config), nil
	case config.Replicas > 1:
		return false, fmt.Errorf("the stream %s, with %d copies: %w", s.name, config.Replicas, nameLimit(err))
	}
	return false, fmt.Errorf("the stream %s: %w", s.name, nameLimit(err))
}

// outgrown reports whether a message did not fit in its stream's reservation.
func outgrown(err error) bool {
	return codeOf(err) == codeStoreFailed && strings.Contains(err.Error(), "maximum bytes exceeded")
}

// grow doubles the stream's reservation, or comes as near to that as the account allows.
func (s *Stream) grow(ctx context.Context, size int) error {
	needed := int64(size + headerRoom)
	for share := 0; ; share++ {
		var added, reserved int64
		err := s.update(ctx, func(info *jetstream.StreamInfo) bool {
			reserved = info.Config.MaxBytes
			added = max(reserved>>share, needed)
			info.Config.MaxBytes += added
			return int64(info.State.Bytes)+needed > reserved/2 // or else another writer has grown it
		})
		if !errors.As(err, new(*jetstream.APIError)) || passing(err) {
			return err
		}
		if added == needed {
			return fmt.Errorf("the stream %s is full at %d bytes, and cannot grow: %w", s.name, reserved, nameLimit(err))
		}
	}
}
