package bus

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	feedSuffix    = "feed"
	settledSuffix = "settled"
	// typicalFeedMessage is what the link's window sets aside for one, in bytes.
	typicalFeedMessage = 64 << 10
)

// ErrFeedDropped reports messages that a full feed dropped before they were read.
var ErrFeedDropped = errors.New("the feed keeps only its latest messages, and has dropped some that were not read yet")

// Feed is the stream in which a changed job tells what has settled. No method but Create tries again: see [Retry].
type Feed struct {
	job    *Job
	stream *Stream
}

// Feed returns the handle of the job's feed, without a call to the server.
func (j *Job) Feed() Feed { return Feed{job: j, stream: j.bus.Stream(feedPrefix + j.id)} }

// Create makes the feed unless it is there. It keeps the latest bytes, in as many copies as the journal has.
func (f Feed) Create(ctx context.Context, bytes int64) error {
	copies, err := f.job.ChosenCopies(ctx)
	if err != nil {
		return err
	}
	subject := f.job.Subject(feedSuffix)
	_, err = f.stream.Create(ctx, jetstream.StreamConfig{
		Subjects: []string{subject}, RePublish: &jetstream.RePublish{Source: subject, Destination: f.job.Subject(settledSuffix)},
		Replicas: copies, MaxBytes: bytes, AllowDirect: true, DenyDelete: true,
	})
	return err
}

// Reserve has the feed keep at least so many bytes.
func (f Feed) Reserve(ctx context.Context, bytes int64) error {
	return f.stream.update(ctx, func(info *jetstream.StreamInfo) bool {
		grows := info.Config.MaxBytes < bytes
		info.Config.MaxBytes = bytes
		return grows
	})
}

// MaxMessage returns the most bytes that a message may have.
func (f Feed) MaxMessage() int { return min(f.job.bus.maxPayload(), chunkSize) }

// Last returns the latest message and its number, which is zero if there is none.
func (f Feed) Last(ctx context.Context) (number uint64, data []byte, err error) {
	msg, err := f.stream.Last(ctx, f.job.Subject(feedSuffix))
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		number, err = f.End(ctx) // someone may have purged it
		return number, nil, err
	} else if err != nil {
		return 0, nil, fmt.Errorf("the feed: %w", err)
	}
	return msg.Sequence, msg.Data, nil
}

// End returns the number of the latest message.
func (f Feed) End(ctx context.Context) (uint64, error) {
	info, err := f.stream.Info(ctx)
	if err != nil {
		return 0, fmt.Errorf("the feed: %w", err)
	}
	return info.State.LastSeq, nil
}

// Dropped returns the number of the last message that the feed no longer holds.
func (f Feed) Dropped(ctx context.Context) (uint64, error) {
	info, err := f.stream.Info(ctx)
	if err != nil {
		return 0, fmt.Errorf("the feed: %w", err)
	}
	return max(info.State.FirstSeq, 1) - 1, nil
}

// Publish stores a message, unless the latest has another number than the one that it should follow.
func (f Feed) Publish(ctx context.Context, after uint64, data []byte) (stored bool, err error) {
	msg := nats.NewMsg(f.job.Subject(feedSuffix))
	msg.Header.Set(jetstream.ExpectedLastSeqHeader, strconv.FormatUint(after, 10))
	msg.Data = data
	_, err = f.stream.Store(ctx, msg)
	if IsWrongSequence(err) {
		return false, nil
	}
	return err == nil, err
}

// Follow gives the messages after a number, waiting for new ones, until each returns false or there is
// an error. It rides out elections and never skips a message. In each silence it calls idle.
func (f Feed) Follow(ctx context.Context, after uint64, each func(number uint64, data []byte) bool, idle func() error) error {
	r := &feedReader{Feed: f, last: after, each: each}
	return r.follow(ctx, r.catchUp, idle)
}

// FollowEffects is Follow for the messages that come once cause has been called. It spares a request.
func (f Feed) FollowEffects(ctx context.Context, after uint64, cause func(context.Context) error, each func(number uint64, data []byte) bool, idle func() error) error {
	r := &feedReader{Feed: f, last: after, each: each}
	return r.follow(ctx, cause, idle)
}

// follow calls begin once it hears the announcements.
func (r *feedReader) follow(ctx context.Context, begin func(context.Context) error, idle func() error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	announced := make(chan *nats.Msg)
	err := r.job.subscribe(ctx, settledSuffix, func(msg *nats.Msg) {
		select {
		case announced <- msg:
		case <-ctx.Done():
		}
	})
	if err == nil {
		err = begin(ctx)
	}
	for err == nil {
		select {
		case msg := <-announced:
			err = r.take(ctx, msg)
		case <-time.After(followSilence):
			if err = idle(); err == nil {
				err = r.catchUp(ctx)
			}
		case <-ctx.Done():
			err = context.Cause(ctx)
		}
	}
	return unlessEnough(err)
}

// feedReader checks the numbers of the announcements, which can be lost, and fetches the gaps.
type feedReader struct {
	Feed
	last uint64
	each func(number uint64, data []byte) bool
}

func (r *feedReader) take(ctx context.Context, announcement *nats.Msg) error {
	msg, ok := relayed(announcement)
	switch {
	case !ok || msg.Sequence <= r.last:
		return nil
	case msg.Sequence > r.last+1:
		return r.catchUp(ctx)
	}
	return r.give(msg.Data)
}

func (r *feedReader) give(data []byte) error {
	r.last++
	if !r.each(r.last, data) {
		return errEnough
	}
	return nil
}

func (r *feedReader) catchUp(ctx context.Context) error {
	end, err := Request(ctx, r.End)
	for err == nil && r.last < end {
		var msg *jetstream.RawStreamMsg
		msg, err = retried(ctx, func() (*jetstream.RawStreamMsg, error) { return r.stream.at(ctx, r.last+1, typicalFeedMessage) })
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return ErrFeedDropped
		} else if err == nil {
			err = r.give(msg.Data)
		}
	}
	return err
}

// IsWrongSequence reports whether a stream refused a message for the sequence number that it expected.
func IsWrongSequence(err error) bool {
	const codeOnCluster jetstream.ErrorCode = 10164
	code := codeOf(err)
	return code == jetstream.JSErrCodeStreamWrongLastSequence || code == codeOnCluster
}
