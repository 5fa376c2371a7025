package bus

import (
	"context"
	"errors"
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

// ensureQueue makes the queue if a server's restart has taken it. It lives in memory,
// and delivers once: the coordinator issues a lost task again, from the journal's state.
func (j *Job) ensureQueue(ctx context.Context, region int) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	stream, err := j.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: j.queueStream(), Subjects: []string{j.Subject("queue.*")}, Replicas: j.copies,
		Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage, MaxMsgs: maxQueued, MaxAge: maxTaskAge,
	})
	if err == nil {
		_, err = stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
			Durable: regionConsumer(region), FilterSubject: j.queueSubject(region), MemoryStorage: true,
			AckPolicy: jetstream.AckExplicitPolicy, MaxDeliver: 1, MaxAckPending: maxQueued, MaxWaiting: maxQueued,
		})
	}
	return err
}

// OpenQueue makes sure that each region has its queue.
func (j *Job) OpenQueue(ctx context.Context, regions int) (err error) {
	for region := 0; region < regions && err == nil; region++ {
		err = j.ensureQueue(ctx, region)
	}
	return err
}

func (j *Job) enqueue(ctx context.Context, region int, task []byte) error {
	err := j.publish(ctx, j.queueSubject(region), task)
	if errors.Is(err, jetstream.ErrNoStreamResponse) {
		// The job must still exist, or this would leave a queue behind it.
		if _, err = j.js.Stream(ctx, j.journalStream()); err == nil {
			if err = j.ensureQueue(ctx, region); err == nil {
				err = j.publish(ctx, j.queueSubject(region), task)
			}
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
			err = errors.Join(err, p.job.ensureQueue(ctx, p.region))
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
	task, object, err := p.job.contents(ctx, msg)
	if object != "" {
		_ = p.job.deleteObject(ctx, object) // one that stays only takes room until the job is removed
	}
	return task, err
}
