package bus

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// message fetches one of the journal's messages as it is stored.
func (j *Job) message(ctx context.Context, seq uint64) (msg *jetstream.RawStreamMsg, err error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	stream, err := j.journal(ctx)
	if err == nil {
		msg, err = stream.GetMsg(ctx, seq)
	}
	if err != nil {
		return nil, fmt.Errorf("journal record %d: %w", seq, err)
	}
	return msg, nil
}

// Record reads one record of the journal.
func (j *Job) Record(ctx context.Context, seq uint64) ([]byte, error) {
	msg, err := j.message(ctx, seq)
	if err != nil {
		return nil, err
	}
	record, _, err := j.contents(ctx, msg.Header, msg.Data)
	return record, err
}

// End returns the sequence number of the journal's last record.
func (j *Job) End(ctx context.Context) (uint64, error) {
	stream, err := j.journal(ctx)
	if err != nil {
		return 0, fmt.Errorf("the journal: %w", err)
	}
	return stream.CachedInfo().State.LastSeq, nil
}

// Record implements node.Env.
func (l *Loop) Record(seq uint64, done func([]byte, error)) {
	call(l, func() ([]byte, error) { return l.job.Record(l.ctx, seq) }, done)
}
