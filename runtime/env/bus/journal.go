package bus

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const (
	journalSuffix = "journal"
	storedSuffix  = "stored"

	// overflowHeader names the object that holds a record too large for the server or the link.
	// The object is stored first, so the record is in the journal whole or not at all.
	overflowHeader = "Sanguine-Overflow"
	overflowPrefix = "overflow-"
)

// Append adds a record to the journal.
func (j *Job) Append(ctx context.Context, record []byte) error {
	_, err := j.AppendAndLocate(ctx, record)
	return err
}

// AppendAndLocate is Append, and returns the record's sequence number.
func (j *Job) AppendAndLocate(ctx context.Context, record []byte) (seq uint64, err error) {
	msg := nats.NewMsg(j.Subject(journalSuffix))
	if len(record) <= j.bus.maxPayload() && (j.bus.Private || j.bus.window.holds(len(record))) {
		msg.Data = record
	} else {
		id := rand.Text()
		if err := j.saveNew(ctx, overflowPrefix+id, record); err != nil {
			return 0, fmt.Errorf("the journal: %w", err)
		}
		msg.Header.Set(overflowHeader, id)
	}
	if j.bus.Private {
		msg.Header.Set(ownHeader, j.own.keep(msg.Data))
	}
	seq, err = j.journal.Store(ctx, msg)
	if err != nil {
		j.own.take(msg.Header.Get(ownHeader))
		return 0, fmt.Errorf("the journal: %w", err)
	}
	return seq, nil
}

func (j *Job) journalInfo(ctx context.Context) (*jetstream.StreamInfo, error) {
	info, err := j.journal.Info(ctx)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil, j.damaged("its stream, %s, is not found", j.journal.name)
	}
	return info, err
}

// End returns the sequence number of the journal's last record.
func (j *Job) End(ctx context.Context) (uint64, error) {
	info, err := j.journalInfo(ctx)
	if err != nil {
		return 0, fmt.Errorf("the journal: %w", err)
	}
	return info.State.LastSeq, nil
}

// Record reads one record of the journal.
func (j *Job) Record(ctx context.Context, seq uint64) ([]byte, error) {
	record, err := j.fetch(ctx, seq, chunkSize)
	if err != nil {
		return nil, fmt.Errorf("journal record %d: %w", seq, err)
	}
	return record, nil
}

// fetch reads a record of about so many bytes.
func (j *Job) fetch(ctx context.Context, seq uint64, size int) ([]byte, error) {
	msg, err := j.journal.at(ctx, seq, size)
	if errors.Is(err, jetstream.ErrMsgNotFound) || errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil, j.explainAbsence(ctx, seq)
	} else if err != nil {
		return nil, err
	}
	return j.recordIn(ctx, msg)
}

func (j *Job) recordIn(ctx context.Context, msg *jetstream.RawStreamMsg) ([]byte, error) {
	id := msg.Header.Get(overflowHeader)
	if id == "" {
		return msg.Data, nil
	}
	record, err := j.Load(ctx, overflowPrefix+id)
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return nil, j.explainAbsence(ctx, msg.Sequence)
	} else if err != nil {
		return nil, fmt.Errorf("a large record: %w", err)
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.overflows[msg.Sequence] = overflowPrefix + id
	return record, nil
}

// explainAbsence tells a record that was trimmed, or has yet to come, from one that is lost.
func (j *Job) explainAbsence(ctx context.Context, seq uint64) error {
	info, err := j.journalInfo(ctx)
	switch {
	case err != nil:
		return err
	case seq < info.State.FirstSeq:
		return node.ErrTrimmed
	case seq > info.State.LastSeq:
		return jetstream.ErrMsgNotFound
	}
	return j.damaged("record %d is missing", seq)
}

func (j *Job) trim(ctx context.Context, through uint64) error {
	if err := j.journal.Purge(ctx, jetstream.WithPurgeSequence(through+1)); err != nil {
		return err
	}
	for _, object := range j.takeOverflows(through) {
		_ = j.Delete(ctx, object) // one that stays only takes room until the job is removed
	}
	return nil
}

func (j *Job) takeOverflows(through uint64) (objects []string) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	for seq, object := range j.overflows {
		if seq <= through {
			objects = append(objects, object)
			delete(j.overflows, seq)
		}
	}
	return objects
}
