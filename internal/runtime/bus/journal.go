package bus

import (
	"context"
	"fmt"
	"maps"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/internal/runtime/node"
)

// followBytes bounds the records that are fetched ahead of the certifier.
const followBytes = 16 << 20

// Append adds a record to the journal.
func (j *Job) Append(ctx context.Context, record []byte) error {
	if err := j.publish(ctx, j.Subject("journal"), record); err != nil {
		return fmt.Errorf("the journal: %w", err)
	}
	return nil
}

// Follow gives each record from a sequence number on, waiting for new ones, until
// each returns false or there is an error. It never skips one.
func (j *Job) Follow(ctx context.Context, from uint64, each func(seq uint64, record []byte) bool) error {
	stream, messages, err := j.openJournal(ctx, from)
	if err != nil {
		return err
	}
	defer messages.Stop()
	for next := from; ; next++ {
		msg, err := messages.Next(jetstream.NextContext(ctx))
		if err != nil {
			return err
		}
		meta, err := msg.Metadata()
		if err != nil {
			return err
		}
		if meta.Sequence.Stream != next { // an ordered consumer passes over missing messages in silence
			return j.explainGap(ctx, stream, next)
		}
		record, object, err := j.contents(ctx, msg)
		if err != nil {
			return err
		}
		if object != "" {
			j.mutex.Lock()
			j.overflows[next] = object
			j.mutex.Unlock()
		}
		if !each(next, record) {
			return nil
		}
	}
}

func (j *Job) openJournal(ctx context.Context, from uint64) (jetstream.Stream, jetstream.MessagesContext, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	stream, err := j.js.Stream(ctx, j.journalStream())
	if err != nil {
		return nil, nil, err
	}
	if state := stream.CachedInfo().State; state.FirstSeq > from {
		return nil, nil, node.ErrTrimmed
	} else if state.LastSeq+1 < from {
		return nil, nil, fmt.Errorf("it ends at record %d, before the snapshot of record %d: the data is damaged", state.LastSeq, from-1)
	}
	consumer, err := stream.OrderedConsumer(ctx, jetstream.OrderedConsumerConfig{
		DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: from, InactiveThreshold: 30 * time.Second,
	})
	if err != nil {
		return nil, nil, err
	}
	messages, err := consumer.Messages(
		jetstream.PullMaxBytes(max(followBytes, 4*j.maxPayload())), jetstream.PullExpiry(5*time.Second), jetstream.PullHeartbeat(time.Second))
	return stream, messages, err
}

func (j *Job) explainGap(ctx context.Context, stream jetstream.Stream, missing uint64) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	info, err := stream.Info(ctx)
	switch {
	case err != nil:
		return err
	case info.State.FirstSeq > missing:
		return node.ErrTrimmed
	}
	return fmt.Errorf("record %d is missing: the data is damaged", missing)
}

func (j *Job) trim(ctx context.Context, through uint64) error {
	ctx, cancel := context.WithTimeout(ctx, 2*requestTimeout)
	defer cancel()
	stream, err := j.js.Stream(ctx, j.journalStream())
	if err == nil {
		err = stream.Purge(ctx, jetstream.WithPurgeSequence(through+1))
	}
	var objects []string
	j.mutex.Lock()
	maps.DeleteFunc(j.overflows, func(seq uint64, object string) bool {
		if err == nil && seq <= through {
			objects = append(objects, object)
		}
		return err == nil && seq <= through
	})
	j.mutex.Unlock()
	for _, object := range objects {
		_ = j.deleteObject(ctx, object) // one that stays only takes room until the job is removed
	}
	return err
}
