package bus

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const (
	// A follower that is behind fetches about so many bytes at once, in at most so many records.
	catchUpBytes   = 4 << 20
	catchUpRecords = 64
	// followSilence is how long a follower waits for a record before it asks whether it has missed one.
	followSilence = 500 * time.Millisecond
)

// errEnough ends a follower whose caller wants no more.
var errEnough = errors.New("no more records are wanted")

// follower reads the journal in order. The server announces each record once it is stored.
// An announcement can be lost, so the sequence numbers are checked and the gaps are fetched.
type follower struct {
	job  *Job
	next uint64
	each func(seq uint64, record []byte) bool
}

// Follow gives each record from a sequence number on, waiting for new ones, until
// each returns false or there is an error. It never skips one.
func (j *Job) Follow(ctx context.Context, from uint64, each func(seq uint64, record []byte) bool) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer j.own.follow()()
	announced := make(chan *nats.Msg)
	err := j.subscribe(ctx, storedSuffix, func(msg *nats.Msg) {
		select {
		case announced <- msg:
		case <-ctx.Done():
		}
	})
	f := &follower{job: j, next: from, each: each}
	if err == nil {
		err = f.catchUp(ctx)
	}
	for err == nil {
		select {
		case msg := <-announced:
			err = f.take(ctx, msg)
		case <-time.After(followSilence):
			err = f.catchUp(ctx)
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	return unlessEnough(err)
}

func unlessEnough(err error) error {
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (f *follower) take(ctx context.Context, announcement *nats.Msg) error {
	msg, ok := relayed(announcement)
	whole := msg.Header.Get(nats.MsgSize) == ""
	if !whole {
		msg.Data, whole = f.job.own.take(msg.Header.Get(ownHeader))
	}
	if !ok || msg.Sequence < f.next {
		return nil
	}
	if msg.Sequence > f.next || !whole {
		return f.catchUp(ctx)
	}
	record, err := f.job.recordIn(ctx, msg)
	if err != nil {
		return err
	}
	return f.give(record)
}

func (f *follower) give(record []byte) error {
	if !f.each(f.next, record) {
		return errEnough
	}
	f.next++
	return nil
}

// catchUp gives the records that the journal holds now.
func (f *follower) catchUp(ctx context.Context) error {
	info, err := f.job.journalInfo(ctx)
	if err != nil {
		return err
	}
	state := info.State
	if state.FirstSeq > f.next {
		return node.ErrTrimmed
	}
	if state.LastSeq+1 < f.next {
		return f.endsTooSoon(state.LastSeq)
	}
	size := int(state.Bytes/max(state.Msgs, 1)) + 1
	batch := uint64(max(1, min(catchUpBytes/size, catchUpRecords)))
	for err == nil && f.next <= state.LastSeq {
		err = f.fetchBatch(ctx, min(batch, state.LastSeq+1-f.next), size)
	}
	return err
}

func (f *follower) endsTooSoon(last uint64) error {
	return f.job.damaged("it ends at record %d, too soon", last)
}

func (f *follower) fetchBatch(ctx context.Context, count uint64, size int) error {
	records := make([][]byte, count)
	failures := make([]error, count)
	var fetches sync.WaitGroup
	for i := range count {
		fetches.Go(func() { records[i], failures[i] = f.job.fetch(ctx, f.next+i, size) })
	}
	fetches.Wait()
	for i, record := range records {
		if failures[i] != nil {
			return failures[i]
		}
		if err := f.give(record); err != nil {
			return err
		}
	}
	return nil
}
