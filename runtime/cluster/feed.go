package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"sync"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// feedBytes is a feed's first size. It grows to hold its largest settlement twice, so that a reader can keep up with one.
const feedBytes = 32 << 20

// feedEnd is the feed's latest message.
type feedEnd struct {
	feedPosition
	message uint64 // its number in the stream
}

func readFeedEnd(ctx context.Context, feed bus.Feed) (feedEnd, error) {
	return bus.Request(ctx, func(ctx context.Context) (end feedEnd, err error) {
		var data []byte
		end.message, data, err = feed.Last(ctx)
		if err == nil && data != nil {
			end.feedPosition, err = decodeFeed[feedPosition](data)
		}
		return end, err
	})
}

// SettledVertices returns how many vertices a live job had when it last settled, or zero if that is not known.
func (c *Cluster) SettledVertices(ctx context.Context, id string) int {
	stored, err := c.open(id)
	if err != nil {
		return 0
	}
	end, _ := readFeedEnd(ctx, stored.Feed())
	return end.Vertices
}

// covers reports whether the feed holds the whole of a settlement.
func (e feedEnd) covers(number uint64) bool {
	return e.Number > number || e.Number == number && !e.More
}

// publisher writes a job's settlements to its feed, each once, though a leader and its standbys all try,
// and again after a restart. Each message is stored only if it directly follows the one that it should.
type publisher struct {
	feed bus.Feed
	end  *feedEnd // nil when it must be read
}

// settledHook returns what a leader on a loop calls with each settlement.
func (h *hosting) settledHook(loop *bus.Loop) func(*job.Settled, func(error)) {
	p := &publisher{feed: h.stored.Feed()}
	return func(settled *job.Settled, done func(error)) {
		h.idleness.stir()
		h.threads.Go(func() {
			err := p.publish(h.ctx, settled)
			loop.Post(func() { done(err) })
		})
	}
}

func (p *publisher) publish(ctx context.Context, settled *job.Settled) error {
	parts := sync.OnceValue(func() []feedMessage {
		parts := split(settled, p.feed.MaxMessage())
		if room := 2 * int64(len(parts)) * int64(p.feed.MaxMessage()); room > feedBytes {
			_ = p.feed.Reserve(ctx, room) // if the server has no more, a reader that falls behind is told so
		}
		return parts
	})
	for {
		if err := p.findEnd(ctx); err != nil || p.end.covers(settled.Number) {
			return err
		}
		next := 0
		if p.end.Number == settled.Number {
			next = min(p.end.Part+1, len(parts())-1)
		}
		if err := p.append(ctx, parts()[next]); err != nil {
			return err
		}
	}
}

// findEnd also makes a feed again that someone has deleted.
func (p *publisher) findEnd(ctx context.Context) error {
	if p.end != nil {
		return nil
	}
	end, err := readFeedEnd(ctx, p.feed)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		err = p.feed.Create(ctx, feedBytes)
	}
	if err == nil {
		p.end = &end
	}
	return err
}

func (p *publisher) append(ctx context.Context, message feedMessage) error {
	data, err := json.Marshal(message)
	if err != nil {
		return err
	}
	after := p.end.message
	p.end = nil
	stored, err := p.feed.Publish(ctx, after, data)
	if stored {
		p.end = &feedEnd{feedPosition: message.feedPosition, message: after + 1}
	}
	return err
}
