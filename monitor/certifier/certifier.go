package certifier

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
)

// Verdict is what one record decided.
type Verdict struct {
	Seq    uint64
	Round  int
	Task   locks.TaskID
	Void   bool    // the record came twice, too late or malformed, and changed nothing
	Aborts []Abort // every other update of the record committed
	// Unwritten are the watched vertices that the record wrote, until a recovery took those writes back.
	Unwritten []uint32
}

// Abort is an update that did not commit, and why.
type Abort struct {
	Update int // its index in the record
	Vertex uint32
	Cause  Cause
	Cell   uint32 // that it should not have read; or else its vertex
	Read   uint64 // the position at which it read that cell
	Latest uint64 // the record that has written the cell since
}

// Cause is a reason to abort.
type Cause uint8

// The causes. Their numbers are stored.
const (
	StaleRead    Cause = iota + 1 // another task wrote a cell after this one read it
	AbortedRead                   // it read the write of an update that aborted
	Superseded                    // the vertex was not due: another task had updated it, or its signal aborted
	Violated                      // a monitor reported that both ends of one of its edges were inside the lock
	Undone                        // it had committed, and a recovery took it back
	ChangedTotal                  // a shared total no longer looks as it did to the update
	Overtaken                     // its task listed no reads, and another task committed meanwhile or an earlier update of its own aborted
)

// OfCell reports whether the cause is another task's change to the abort's cell.
func (c Cause) OfCell() bool { return c == StaleRead || c == ChangedTotal }

// Judge takes the journal's next record.
func (s *State) Judge(seq uint64, rec *Record) Verdict {
	s.advanceTo(seq)
	verdict := Verdict{Seq: seq, Round: s.Round, Task: rec.Task}
	current := rec.RoundStartSeq == s.RoundStartSeq
	switch {
	case rec.Kind == KindLead:
		s.Leader = rec.Leader
		s.Epoch = seq
	case rec.Kind == KindCheckpoint && (s.Stage.Running() || s.Stage == Done && s.Changes.Any()):
		s.checkpoint(rec.Snapshot)
	case rec.Kind == KindViolations && s.Stage != Failed && !s.repeated(rec.Task):
		s.judgeReports(rec.Task, rec.Reports)
		s.Counts.Unknown += rec.Unknown
	case rec.Kind == KindRestore && s.Stage == Recovering && current:
		if s.restore(rec.Restored) != nil {
			return s.Discard(seq)
		}
	case rec.Kind == KindFailure && !s.Ended():
		s.fail(rec.Failure)
	case rec.Kind == KindMerge && s.Stage == Updating && current && s.mergeable(rec):
		s.merge(rec)
	case rec.Kind == KindClose && s.Stage == Closing && current:
		s.closeRound(rec)
		s.History = append(s.History, verdict)
	case rec.Kind == KindChange && s.Stage != Failed:
		s.Changes.Enqueue(seq, rec)
	case rec.Kind == KindEdit && current && s.awaitsEdit(rec):
		if !s.wellFormed(rec) {
			return s.Discard(seq)
		}
		s.takeChanges(rec)
		s.edit(rec)
		s.History = append(s.History, verdict)
	case rec.Kind == KindSettled && current && s.Stage == Done && s.Changes.Unsettled != nil:
		s.settle()
	case current && s.awaits(rec):
		if !s.wellFormed(rec) {
			return s.Discard(seq)
		}
		if !s.stillDue(rec) {
			verdict.Void = true
			break
		}
		verdict.Aborts = s.judgeUpdates(rec, s.validator(rec))
		s.History = append(s.History, verdict)
	default:
		verdict.Void = true
	}
	return verdict
}

// Discard takes the journal's next record when it is malformed.
func (s *State) Discard(seq uint64) Verdict {
	s.advanceTo(seq)
	s.Counts.Malformed++
	return Verdict{Seq: seq, Void: true}
}

func (s *State) advanceTo(seq uint64) {
	s.Seq = seq
	s.Shown = nil
}

// awaits reports whether a record holds updates for this stage, and is the first of its task.
func (s *State) awaits(rec *Record) bool {
	_, repeated := s.judged[rec.Task]
	ran := len(rec.Vertices) > 0 || rec.Kind == KindBarrier
	if repeated || ran && rec.ReadAt < s.RoundStartSeq {
		return false
	}
	return s.awaitsKind(rec.Kind)
}

func (s *State) awaitsKind(kind Kind) bool {
	return kind == KindTask && s.Stage == Updating || kind == KindBarrier && s.Stage == Quiet
}

// commitsWhole reports whether a record's updates have one verdict.
func (s *State) commitsWhole(rec *Record) bool {
	return s.Rules.Synchronous || rec.Kind.isBarrier()
}

// stillDue keeps a task that commits whole from running a vertex twice in a round.
func (s *State) stillDue(rec *Record) bool {
	if !s.commitsWhole(rec) {
		return true
	}
	for _, vertex := range rec.Vertices {
		if !s.Pending.Has(vertex) {
			return false
		}
	}
	return true
}

func (s *State) wellFormed(rec *Record) bool {
	after := *s.Cells
	if rec.Kind.isBarrier() {
		after.Lens = rec.Lens
	}
	if rec.Kind == KindBarrier && !s.mayGrowTo(rec.Lens) || rec.Kind == KindEdit && !s.mayResizeTo(rec) {
		return false
	}
	vertices := uint32(after.Lens[cells.Values])
	if !allBelow(rec.Vertices, vertices) || !allBelow(rec.Signals, vertices) || !allBelow(rec.Doomed, uint32(len(rec.Vertices))) {
		return false
	}
	if !s.commitsWhole(rec) && len(rec.Ends) != len(rec.Vertices) {
		return false
	}
	if rec.UnlistedReads > 0 && s.Rules.Recovery != ReportOnly { // a recovery must know what depends on what
		return false
	}
	for _, cell := range rec.Reads {
		if cell >= vertices && !after.Has(cell) {
			return false
		}
	}
	for i, cell := range rec.Writes.Cells {
		if !after.Fits(cell, len(rec.Writes.Value(i))) {
			return false
		}
	}
	return !slices.ContainsFunc(rec.TotalOps, func(op TotalOp) bool { return op.Key >= cells.MaxLen })
}

// mayGrowTo reports whether a barrier can give the columns these lengths.
func (s *State) mayGrowTo(lens cells.Lens) bool {
	allowed := s.Cells.Lens
	allowed[cells.SharedTotals] = max(allowed[cells.SharedTotals], lens[cells.SharedTotals])
	return lens == allowed
}

func allBelow(numbers []uint32, limit uint32) bool {
	return len(numbers) == 0 || slices.Max(numbers) < limit
}
