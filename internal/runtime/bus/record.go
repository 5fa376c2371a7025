package bus

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// Record reads one record of the journal.
func (j *Job) Record(ctx context.Context, seq uint64) ([]byte, error) {
	requestCtx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	var msg *jetstream.RawStreamMsg
	stream, err := j.js.Stream(requestCtx, j.journalStream())
	if err == nil {
		msg, err = stream.GetMsg(requestCtx, seq)
	}
	if err != nil {
		return nil, fmt.Errorf("journal record %d: %w", seq, err)
	}
	if id := msg.Header.Get(overflowHeader); id != "" {
		return j.Load(ctx, overflowPrefix+id)
	}
	return msg.Data, nil
}

// End returns the sequence number of the journal's last record.
func (j *Job) End(ctx context.Context) (uint64, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	stream, err := j.js.Stream(ctx, j.journalStream())
	if err != nil {
		return 0, fmt.Errorf("the journal: %w", err)
	}
	return stream.CachedInfo().State.LastSeq, nil
}

// Record implements node.Env.
func (l *Loop) Record(seq uint64, done func([]byte, error)) {
	call(l, func() ([]byte, error) { return l.job.Record(l.ctx, seq) }, done)
}
