package bus

import (
	"context"
	"fmt"
	"time"
)

// Reader reads what a job has stored, for a caller that has no protocol to repair a failed
// call: it rides out elections, and never waits for a record that is not there.
type Reader struct{ job *Job }

// Reader returns the job's reader.
func (j *Job) Reader() Reader { return Reader{j} }

// List is [Job.List].
func (r Reader) List(ctx context.Context, prefix string) ([]string, error) {
	return retried(ctx, func() ([]string, error) { return r.job.List(ctx, prefix) })
}

// Load is [Job.Load].
func (r Reader) Load(ctx context.Context, name string) ([]byte, error) {
	return retried(ctx, func() ([]byte, error) { return r.job.Load(ctx, name) })
}

// Record is [Job.Record].
func (r Reader) Record(ctx context.Context, seq uint64) ([]byte, error) {
	return retried(ctx, func() ([]byte, error) { return r.job.Record(ctx, seq) })
}

// End is [Job.End].
func (r Reader) End(ctx context.Context) (uint64, error) { return Request(ctx, r.job.End) }

// Follow is [Job.Follow], but the journal's end is an error.
func (r Reader) Follow(ctx context.Context, from uint64, each func(seq uint64, record []byte) bool) error {
	f := &follower{job: r.job, next: from, each: each}
	return Retry(ctx, func() error {
		if err := f.catchUp(ctx); err != nil {
			return unlessEnough(err)
		}
		return f.endsTooSoon(f.next - 1)
	})
}

// Appended returns when the journal took a record, by its server's clock.
func (r Reader) Appended(ctx context.Context, seq uint64) (time.Time, error) {
	return retried(ctx, func() (time.Time, error) {
		msg, err := r.job.journal.at(ctx, seq, chunkSize)
		if err != nil {
			return time.Time{}, fmt.Errorf("journal record %d: %w", seq, err)
		}
		return msg.Time.UTC(), nil
	})
}
