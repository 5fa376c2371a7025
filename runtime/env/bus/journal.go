package bus

import (
	"context"
	"fmt"
	"maps"

	"github.com/nats-io/nats.go/jetstream"
)

// Append adds a record to the journal.
func (j *Job) Append(ctx context.Context, record []byte) error {
	if err := j.publish(ctx, j.Subject("journal"), record); err != nil {
		return fmt.Errorf("the journal: %w", err)
	}
	return nil
}

func (j *Job) journal(ctx context.Context) (jetstream.Stream, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return j.js.Stream(ctx, j.journalStream())
}

// noteOverflow keeps the name of a record's object, for when the record is trimmed.
func (j *Job) noteOverflow(seq uint64, object string) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.overflows[seq] = object
}

func (j *Job) trim(ctx context.Context, through uint64) error {
	ctx, cancel := context.WithTimeout(ctx, 2*requestTimeout)
	defer cancel()
	stream, err := j.journal(ctx)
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
