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
	maxQueued = 1 << 16
	// A task older than this has long been issued again.
	maxTaskAge = time.Minute
	// A frozen worker's pull can swallow a task for at most this long.
	pullWait = 2 * time.Second
)

func (j *Job) queueSubject(region int) string { return j.Subject("queue." + strconv.Itoa(region)) }
func regionConsumer(region int) string        { return "region-" + strconv.Itoa(region) }

// createQueue makes the queue, for a range of regions. It lives in memory, and delivers
// once: the coordinator issues a lost task again, from the journal's state.
func (j *Job) createQueue(ctx context.Context, copies, from, to int) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	stream, err := j.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: j.queueStream(), Subjects: []string{j.Subject("queue.*")}, Replicas: copies,
		Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage, MaxMsgs: maxQueued, MaxAge: maxTaskAge,
	})
	for region := from; region < to && err == nil; region++ {
		_, err = stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
			Durable: regionConsumer(region), FilterSubject: j.queueSubject(region), MemoryStorage: true,
			AckPolicy: jetstream.AckExplicitPolicy, MaxDeliver: 1, MaxAckPending: maxQueued, MaxWaiting: maxQueued,
		})
	}
	return err
}

// ensureQueue makes the queue again if a server's restart has taken it, unless the job has been removed.
func (j *Job) ensureQueue(ctx context.Context, from, to int) error {
	journal, err := j.journal(ctx)
	if err != nil {
		return fmt.Errorf("the journal of job %s: %w", j.id, err)
	}
	return j.createQueue(ctx, journal.CachedInfo().Config.Replicas, from, to)
}

// OpenQueue makes sure that each region has its queue.
func (j *Job) OpenQueue(ctx context.Context, regions int) error {
	return Retry(ctx, func() error { return j.ensureQueue(ctx, 0, regions) })
}

// DropQueue frees the queue of a job that has ended.
func (j *Job) DropQueue(ctx context.Context) error { return j.deleteStream(ctx, j.queueStream()) }

func (j *Job) enqueue(ctx context.Context, region int, task []byte) error {
	err := j.publish(ctx, j.queueSubject(region), task)
	if errors.Is(err, jetstream.ErrNoStreamResponse) {
		if err = j.ensureQueue(ctx, region, region+1); err == nil {
			err = j.publish(ctx, j.queueSubject(region), task)
		}
	}
	return err
}

// puller takes one task after another for one of a worker's slots.
type puller struct {
	job      *Job
	region   int
	consumer jetstream.Consumer
}

// next waits for a task. It fails only when ctx ends.
func (p *puller) next(ctx context.Context) ([]byte, error) {
	for ctx.Err() == nil {
		task, err := p.fetch(ctx)
		if err == nil {
			return task, nil
		}
		if !errors.Is(err, nats.ErrTimeout) && !errors.Is(err, context.DeadlineExceeded) {
			p.consumer = nil
			pause(ctx, 100*time.Millisecond)
		}
	}
	return nil, ctx.Err()
}

func (p *puller) fetch(ctx context.Context) (task []byte, err error) {
	pullCtx, cancel := context.WithTimeout(ctx, pullWait)
	defer cancel()
	if p.consumer == nil {
		p.consumer, err = p.job.js.Consumer(pullCtx, p.job.queueStream(), regionConsumer(p.region))
		if errors.Is(err, jetstream.ErrConsumerNotFound) {
			err = errors.Join(err, p.job.ensureQueue(ctx, p.region, p.region+1))
		}
		if err != nil {
			return nil, err
		}
	}
	msg, err := p.consumer.Next(jetstream.FetchContext(pullCtx))
	if err != nil {
		return nil, err
	}
	_ = msg.Ack() // it only clears the queue, whose age limit does so too
	task, object, err := p.job.contents(ctx, msg.Headers(), msg.Data())
	if object != "" {
		_ = p.job.deleteObject(ctx, object) // one that stays only takes room until the job is removed
	}
	return task, err
}
