package certifier

import (
	"bytes"

	"github.com/sanguine-graph/sanguine/locks"
)

// Verdict is what one record decided.
type Verdict struct {
	Seq    uint64
	Round  int
	Task   locks.TaskID
	Void   bool    // the record came twice, too late or malformed, and changed nothing
	Aborts []Abort // every other update of the record committed
	Writes []Write // what became visible, at version Seq; valid until the next record
}

// Abort is an update that did not commit, and why.
type Abort struct {
	Update int // its index in the record
	Vertex uint32
	Cause  Cause
	Slot   uint32 // the far end of the edge whose predicate failed
	Read   uint64 // the version that the update read there
	Latest uint64 // the version that had committed there
}

// Cause is a reason to abort.
type Cause uint8

// The causes. Their numbers are stored.
const (
	StaleRead   Cause = iota + 1 // another commit touched the far end
	AbortedRead                  // it read the buffered write of an update that aborted
	Superseded                   // another task had already updated the vertex
	Violated                     // a monitor reported that both ends of one of its edges were inside the lock
	Undone                       // it had committed, and a recovery took it back
)

// Judge takes the journal's next record.
func (s *State) Judge(seq uint64, rec *Record) Verdict {
	s.Seq, s.published = seq, s.published[:0]
	verdict := Verdict{Seq: seq, Round: s.Round, Task: rec.Task}
	switch {
	case rec.Kind == KindLead:
		s.Monitor, s.Epoch = rec.Monitor, seq
	case rec.Kind == KindCheckpoint && s.Phase < Recovering:
		s.checkpoint(rec.Snapshot)
	case rec.Kind == KindViolations && s.Phase != Failed && !s.repeated(rec.Task):
		s.judgeReports(rec.Task, rec.Reports)
		s.Counts.Unknown += rec.Unknown
	case rec.Kind == KindRestore && s.Phase == Recovering && rec.RoundStartSeq == s.RoundStartSeq:
		if s.restore(rec.Restored) != nil {
			return s.Discard(seq)
		}
	case rec.Kind == KindTask && !s.wellFormed(rec):
		return s.Discard(seq)
	case rec.Kind == KindTask && s.timely(rec):
		verdict.Aborts = s.judgeTask(rec, s.check)
		s.History = append(s.History, verdict)
	case rec.Kind == KindClose && s.Phase == Closing && rec.RoundStartSeq == s.RoundStartSeq:
		s.closeRound(rec)
		s.History = append(s.History, verdict)
	default:
		verdict.Void = true
	}
	verdict.Writes = s.published
	return verdict
}

// Discard takes the journal's next record when it is malformed.
func (s *State) Discard(seq uint64) Verdict {
	s.Seq = seq
	s.Counts.Malformed++
	return Verdict{Seq: seq, Void: true}
}

// timely reports whether a task record is the first of its task, and belongs to this round.
func (s *State) timely(rec *Record) bool {
	if _, repeated := s.judged[rec.Task]; repeated || s.Phase != Updating || rec.RoundStartSeq != s.RoundStartSeq {
		return false
	}
	if len(rec.Updates) > 0 && rec.ReadAt < s.RoundStartSeq {
		return false
	}
	if s.Rules.Synchronous { // its contributions are already merged, so it commits whole or not at all
		for i := range rec.Updates {
			if !s.Pending.Has(rec.Updates[i].Vertex) {
				return false
			}
		}
	}
	return true
}

func (s *State) judgeTask(rec *Record, check func(locks.TaskID, *Update) (Abort, bool)) (aborts []Abort) {
	s.judged[rec.Task] = struct{}{}
	s.Counts.Tasks++
	s.Counts.LockConflicts += uint64(len(rec.Losers))
	s.committed = s.committed[:0]
	for i := range rec.Updates {
		u := &rec.Updates[i]
		abort, violated := check(rec.Task, u)
		s.committed = append(s.committed, !violated)
		switch {
		case violated:
			abort.Update, abort.Vertex = i, u.Vertex
			aborts = append(aborts, abort)
			s.Counts.Aborted++
		case u.Failure != "":
			s.fail(u.Failure)
			return aborts
		default:
			s.commit(u)
			s.Counts.Committed++
			s.Counts.ByRegion[rec.Region]++
		}
	}
	if s.Pending.Len() == 0 {
		s.endRound()
	}
	return aborts
}

// check evaluates the predicate of each edge that the update read across.
func (s *State) check(task locks.TaskID, u *Update) (abort Abort, violated bool) {
	if _, reported := s.doomed[LockHolder{task, u.Vertex}]; reported || u.Doomed {
		return Abort{Cause: Violated, Slot: u.Vertex}, true
	}
	if !s.Pending.Has(u.Vertex) {
		return Abort{Cause: Superseded, Slot: u.Vertex, Latest: s.Cells.Version(u.Vertex)}, true
	}
	for _, read := range u.Reads {
		if read.Buffered {
			if !s.committed[read.Source] {
				return Abort{Cause: AbortedRead, Slot: read.Slot}, true
			}
		} else if latest := s.Cells.Version(read.Slot); latest != read.Source && !s.Rules.SkipReadValidation {
			return Abort{Cause: StaleRead, Slot: read.Slot, Read: read.Source, Latest: latest}, true
		}
	}
	return Abort{}, false
}

func (s *State) commit(u *Update) {
	s.Pending.Remove(u.Vertex)
	for _, write := range u.Writes {
		s.Changed = s.Changed || !bytes.Equal(write.Value, s.Cells.Value(write.Slot))
		if s.Rules.Synchronous {
			s.Staged = append(s.Staged, write)
		} else {
			s.publish(write)
		}
	}
	for _, signal := range u.Signals {
		s.signal(signal)
	}
	s.Contributions = append(s.Contributions, u.Contributions...)
}

func (s *State) publish(write Write) {
	s.Cells.Set(write.Slot, s.Seq, write.Value)
	s.published = append(s.published, write)
	if write.Text != nil {
		s.show(write)
	}
}

func (s *State) wellFormed(rec *Record) bool {
	vertices, slots := uint32(s.Rules.Vertices), uint32(s.Cells.Len())
	for i := range rec.Updates {
		u := &rec.Updates[i]
		if u.Vertex >= vertices {
			return false
		}
		for _, read := range u.Reads {
			if read.Slot >= slots || read.Buffered && read.Source >= uint64(i) {
				return false
			}
		}
		for _, write := range u.Writes {
			if !s.Cells.Fits(write.Slot, write.Value) {
				return false
			}
		}
		for _, signal := range u.Signals {
			if signal.Vertex >= vertices {
				return false
			}
		}
	}
	return true
}
