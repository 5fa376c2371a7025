package inspect

import (
	"context"
	"errors"
	"fmt"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// ErrUnsettled is in the error of a job that has no result until its changes have settled.
var ErrUnsettled = errors.New("it has changes that have not settled")

// Current returns the state after the journal's last record, whether or not the job has ended.
func (a Archive) Current(ctx context.Context) (*certifier.State, error) {
	return a.readOn(ctx, func(*certifier.State) bool { return false })
}

// Final returns the state of a job that is done.
func (a Archive) Final(ctx context.Context) (*certifier.State, error) {
	state, err := a.Current(ctx)
	if err != nil || state.Finished() {
		return state, err
	}
	return nil, a.unfinished(state)
}

// SettledAfter returns a state that is done, and in which the changes up to a record have settled. Later ones may wait.
func (a Archive) SettledAfter(ctx context.Context, seq uint64) (*certifier.State, error) {
	settled := func(s *certifier.State) bool {
		return s.Stage == certifier.Done && s.Seq >= seq && s.Changes.SettledUpTo(seq)
	}
	state, err := a.readOn(ctx, settled)
	if err != nil || settled(state) || state.Finished() {
		return state, err
	}
	return nil, a.unfinished(state)
}

func (a Archive) unfinished(state *certifier.State) error {
	switch {
	case state.Stage == certifier.Failed:
		return fmt.Errorf("job %s failed: %s", a.Spec.ID, state.Failure)
	case state.Changes.Any():
		return fmt.Errorf("job %s has not finished: %w", a.Spec.ID, ErrUnsettled)
	}
	return fmt.Errorf("job %s has not finished", a.Spec.ID)
}

// readOn judges the journal from the latest snapshot on, until a state is enough or the journal ends.
func (a Archive) readOn(ctx context.Context, enough func(*certifier.State) bool) (*certifier.State, error) {
	return whileMoving(ctx, a, func() (*certifier.State, error) { return a.readFromLatest(ctx, enough) })
}

func (a Archive) readFromLatest(ctx context.Context, enough func(*certifier.State) bool) (*certifier.State, error) {
	state, err := a.Latest(ctx)
	if err != nil || state.Stage == certifier.Failed || enough(state) {
		return state, err
	}
	end, err := a.Source.End(ctx)
	if err != nil {
		return nil, err
	}
	// A job's last snapshot has the last word, unless a change follows it.
	open := !state.Ended()
	if !open {
		err = a.records(ctx, state.Seq, end, func(_ uint64, record *certifier.Record) bool {
			open = record != nil && record.Kind == certifier.KindChange
			return !open
		})
	}
	if err != nil || !open {
		return state, err
	}
	return state, a.records(ctx, state.Seq, end, func(seq uint64, record *certifier.Record) bool {
		if record == nil {
			state.Discard(seq)
		} else {
			state.Judge(seq, record)
		}
		return !enough(state)
	})
}

// records gives those after one and through another, with nil for one that is malformed, until each returns false.
func (a Archive) records(ctx context.Context, after, through uint64, each func(uint64, *certifier.Record) bool) error {
	if through <= after {
		return nil
	}
	var decoded certifier.Record
	return a.Source.Follow(ctx, after+1, func(seq uint64, data []byte) bool {
		record := &decoded
		if record.Decode(data, a.Spec.Graph.Vertices) != nil {
			record = nil
		}
		return each(seq, record) && seq < through
	})
}
