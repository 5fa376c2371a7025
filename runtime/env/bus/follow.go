package bus

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const (
	// followBytes bounds the records that are fetched ahead of the certifier.
	followBytes = 16 << 20
	// firstSilence is how long a reader waits for a record before it asks whether there is one.
	firstSilence = 500 * time.Millisecond
)

// errReaderLost reports a consumer that dropped a record, or went down with its server.
var errReaderLost = errors.New("lost its reader")

// follower reads the journal in order. An ordered consumer would pass over missing
// records in silence, and wait for ever on a server that has gone.
type follower struct {
	job     *Job
	next    uint64
	each    func(seq uint64, record []byte) bool
	waits   bool // for records that are not there yet
	silence time.Duration
}

// Follow gives each record from a sequence number on, waiting for new ones, until
// each returns false or there is an error. It never skips one.
func (j *Job) Follow(ctx context.Context, from uint64, each func(seq uint64, record []byte) bool) error {
	return (&follower{job: j, next: from, each: each, waits: true}).run(ctx)
}

func (f *follower) run(ctx context.Context) error {
	for f.silence = firstSilence; ; f.silence *= 2 { // a slow link needs longer
		err := f.read(ctx)
		if !errors.Is(err, errReaderLost) {
			return err
		} else if f.silence > requestTimeout {
			return fmt.Errorf("record %d does not come: %w", f.next, err)
		}
	}
}

func (f *follower) read(ctx context.Context) error {
	messages, err := f.open(ctx)
	if err != nil {
		return err
	}
	defer messages.Stop()
	for {
		msg, err := f.receive(ctx, messages)
		if err != nil {
			return err
		}
		if meta, err := msg.Metadata(); err != nil || meta.Sequence.Stream != f.next {
			return f.explainGap(ctx)
		}
		record, object, err := f.job.contents(ctx, msg.Headers(), msg.Data())
		if err != nil {
			return err
		}
		if object != "" {
			f.job.noteOverflow(f.next, object)
		}
		if !f.each(f.next, record) {
			return nil
		}
		f.next, f.silence = f.next+1, firstSilence
	}
}

func (f *follower) open(ctx context.Context) (jetstream.MessagesContext, error) {
	stream, _, err := f.look(ctx)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	consumer, err := stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: f.next,
		AckPolicy: jetstream.AckNonePolicy, MemoryStorage: true, Replicas: 1, InactiveThreshold: 30 * time.Second,
	})
	if err != nil {
		return nil, err
	}
	return consumer.Messages(jetstream.PullMaxBytes(max(followBytes, 4*f.job.maxPayload())), jetstream.PullExpiry(5*time.Second))
}

// look reports whether the journal has reached the next record, and fails if that will never come.
func (f *follower) look(ctx context.Context) (_ jetstream.Stream, there bool, _ error) {
	stream, err := f.job.journal(ctx)
	if err != nil {
		return nil, false, err
	}
	state := stream.CachedInfo().State
	switch there = state.LastSeq >= f.next; {
	case state.FirstSeq > f.next:
		err = node.ErrTrimmed
	case state.LastSeq+1 < f.next || !there && !f.waits:
		err = fmt.Errorf("it ends at record %d, too soon: the data is damaged", state.LastSeq)
	}
	return stream, there, err
}

// receive gives up on a consumer that stays silent about a record that is known to be there.
func (f *follower) receive(ctx context.Context, messages jetstream.MessagesContext) (jetstream.Msg, error) {
	for there := false; ; {
		wait, cancel := context.WithTimeout(ctx, f.silence)
		msg, err := messages.Next(jetstream.NextContext(wait))
		cancel()
		switch {
		case err == nil || ctx.Err() != nil:
			return msg, err
		case there || !errors.Is(err, context.DeadlineExceeded):
			return nil, errReaderLost
		}
		if _, there, err = f.look(ctx); err != nil {
			return nil, err
		}
	}
}

func (f *follower) explainGap(ctx context.Context) error {
	_, err := f.job.Record(ctx, f.next)
	if err == nil {
		return errReaderLost
	} else if !errors.Is(err, jetstream.ErrMsgNotFound) {
		return err
	}
	if _, _, err := f.look(ctx); err != nil {
		return err
	}
	return fmt.Errorf("record %d is missing: the data is damaged", f.next)
}
