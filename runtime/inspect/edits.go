package inspect

import (
	"bytes"
	"context"
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// replayAll takes the records that have the verdicts, and the changes among them, in the journal's order.
func (s *serial) replayAll(ctx context.Context, stored Archive, after uint64, verdicts []certifier.Verdict) (failure error) {
	if len(verdicts) == 0 {
		return nil
	}
	err := stored.records(ctx, after, verdicts[len(verdicts)-1].Seq, func(seq uint64, record *certifier.Record) bool {
		judged := seq == verdicts[0].Seq
		switch {
		case judged && record == nil:
			failure = fmt.Errorf("record %d of job %s is malformed", seq, stored.Spec.ID)
		case judged:
			failure = s.replay(verdicts[0], record)
			verdicts = verdicts[1:]
		case record != nil && record.Kind == certifier.KindChange:
			s.changes.Enqueue(seq, record)
		}
		return failure == nil
	})
	if err != nil {
		return fmt.Errorf("the journal of job %s: %w", stored.Spec.ID, err)
	}
	return failure
}

// replayEdit works an edit out again from the changes as they were sent.
func (s *serial) replayEdit(record *certifier.Record) error {
	where := fmt.Sprintf("the change to the graph (journal record %d)", s.seq)
	edit := record.Edit
	if !s.schedule.finished || edit.Offered < 1 || edit.Offered > len(s.changes.Queue) {
		return &Mismatch{where, "the job was not done, or had not been sent its changes"}
	}
	var replayed certifier.Record
	editing := program.Editing{Spec: s.watchedSpec, Program: s.program, Stored: s.stored, State: s.cells, Phase: s.schedule.phase}
	editing.Run(s.changes.Queue[:edit.Offered], &replayed)
	if replayed.Edit != edit || replayed.Lens != record.Lens || !bytes.Equal(replayed.Payload, record.Payload) {
		return &Mismatch{where, "what it took, refused, added or removed differs from the serial run's"}
	}
	s.out = replayed.Updates
	if _, what := s.compareEffects(allOf(&record.Updates)); what != "" {
		return &Mismatch{where, what}
	}
	s.changes.Queue = s.changes.Queue[edit.Taken:]
	if edit.Effect == certifier.NoEffect {
		return nil
	}

	draft := cells.NewDraft(s.cells)
	for column, length := range replayed.Lens {
		draft.Resize(cells.Column(column), length)
	}
	for i, cell := range replayed.Writes.Cells {
		draft.Set(cell, replayed.Writes.Value(i))
	}
	s.publish(draft)
	s.graph = s.stored.Changed(cells.NewDraft(s.cells))
	s.gathered = nil
	s.schedule.resize(replayed.Lens[cells.Values])
	s.takeEffects()
	s.schedule.afterEdit(edit.Effect == certifier.Restarts)
	return nil
}
