package certifier

import (
	"bytes"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

// judgeUpdates commits the updates of a record that its validator lets through.
func (s *State) judgeUpdates(rec *Record, v validator) (aborts []Abort) {
	s.judged[rec.Task] = struct{}{}
	s.Counts.Tasks++
	s.Counts.LockConflicts += uint64(len(rec.Losers))
	if s.commitsWhole(rec) {
		aborts = s.judgeWhole(rec, v)
	} else {
		aborts = s.judgeEach(rec, v)
	}
	v.end()
	s.Counts.Aborted += uint64(len(aborts))

	if !s.Rules.Synchronous || rec.Kind == KindBarrier {
		s.publish()
	}
	if s.Stage == Updating && s.Pending.Len() == 0 {
		s.endRound()
	}
	return aborts
}

func (s *State) judgeEach(rec *Record, v validator) (aborts []Abort) {
	last := len(rec.Vertices) - 1
	for update, vertex := range rec.Vertices {
		if abort, aborted := v.validate(update); aborted {
			abort.Update = update
			abort.Vertex = vertex
			aborts = append(aborts, abort)
			continue
		}
		if update == last && rec.Failure != "" {
			s.fail(rec.Failure)
			break
		}
		s.Pending.Remove(vertex)
		if s.Rules.RunsOn {
			s.Signalled.Remove(vertex)
		}
		from, to := rec.Span(update)
		s.apply(rec, from, to)
		s.count(rec, 1)
	}
	return aborts
}

func (s *State) judgeWhole(rec *Record, v validator) (aborts []Abort) {
	if abort, aborted := v.validate(0); aborted {
		for update, vertex := range rec.Vertices {
			aborts = append(aborts, Abort{Update: update, Vertex: vertex, Cause: abort.Cause, Cell: vertex})
		}
		return aborts
	}
	if rec.Failure != "" {
		s.fail(rec.Failure)
		return nil
	}
	s.Pending.RemoveAll(rec.Vertices)
	if rec.Kind == KindBarrier {
		s.draftCells().Grow(cells.SharedTotals, rec.Lens[cells.SharedTotals])
	}
	s.apply(rec, End{}, rec.End())
	s.count(rec, len(rec.Vertices)+rec.RanOn)
	if rec.Kind == KindBarrier {
		s.nextPhase()
	}
	return nil
}

func (s *State) count(rec *Record, committed int) {
	s.Counts.Committed += uint64(committed)
	s.Counts.ByRegion[rec.Region] += uint64(committed)
}

// apply gives effect to a span of a record's lists.
func (s *State) apply(rec *Record, from, to End) {
	s.writeAll(&rec.Writes, int(from.Writes), int(to.Writes))
	if len(rec.Texts) > 0 {
		s.stageTexts(rec, from, to)
	}
	s.signalAll(rec, int(from.Signals), int(to.Signals))
	for _, op := range rec.TotalOps[from.TotalOps:to.TotalOps] {
		if op.Step == Addition {
			draft := s.draftCells()
			draft.SetTotal(op.Key, draft.Total(op.Key)+op.Value)
		}
	}
	s.Contributions = append(s.Contributions, rec.Contributions[from.Contributions:to.Contributions]...)
}

// writeAll copies whole runs of cells where it need not look at each, as in most synchronous rounds.
func (s *State) writeAll(writes *Writes, from, to int) {
	inBulk := s.Rules.Synchronous && !s.Rules.Stabilizing && s.Changes.Unsettled == nil
	for from < to {
		cell := writes.Cells[from]
		column, _ := cells.Split(cell)
		if !inBulk || s.Cells.Formats[column].Width <= 0 {
			s.write(cell, writes.Value(from))
			from++
			continue
		}
		length := codec.RunLength(writes.Cells[from:min(to, from+cells.MaxLen-int(cell%cells.MaxLen))])
		s.draftCells().SetRun(cell, writes.values[writes.start(from):writes.start(from+length)])
		from += length
	}
}

func (s *State) write(cell uint32, value []byte) {
	draft := s.draftCells()
	if s.Rules.Stabilizing && !bytes.Equal(value, draft.Value(cell)) {
		s.Changed = true
	}
	if s.Changes.Unsettled != nil {
		s.Changes.noteWrite(cell, draft)
	}
	draft.Set(cell, value)
	if !s.Rules.Synchronous {
		s.versions.set(cell, s.Seq, s.Seq, &draft.Lens)
	}
}

// draftCells returns the writes that are committed and not yet published.
func (s *State) draftCells() *cells.Draft {
	if s.draft == nil {
		s.draft = cells.NewDraft(s.Cells)
	}
	return s.draft
}

// publish makes the committed writes visible, all at once.
func (s *State) publish() {
	if s.draft != nil {
		s.Cells = s.draft.Publish(s.Seq)
		s.draft = nil
	}
	s.showTexts()
}

func (s *State) mergeable(rec *Record) bool {
	return rec.ReadAt >= s.mergedAt && rec.Merged <= len(s.Contributions)
}

// merge replaces the first contributions by fewer that total the same. Later ones were only appended to them.
func (s *State) merge(rec *Record) {
	if rec.Failure != "" {
		s.fail(rec.Failure)
		return
	}
	s.Contributions = slices.Concat(rec.Totals, s.Contributions[rec.Merged:])
	s.mergedAt = s.Seq
	s.MergedBytes = len(rec.Totals)
}
