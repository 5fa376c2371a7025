package certifier

import (
	"bytes"
	"errors"
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
)

// Undo works out the state that a halted job goes on from. It starts at a snapshot from
// before the violation, and redoes from the journal the commits that may stay. What is
// left is again a serial run, with its own history, so verify can judge it.
type Undo struct {
	// Base is the snapshot to start from, and Window the records that it may need after that.
	Base   uint64
	Window []Verdict

	halted  *State
	attempt Attempt
	state   *State
	tainted map[Commit]bool // versions that were written by an undone update
	stopped bool
}

// PlanUndo starts on the recovery that the state waits for. It keeps a copy of what it needs.
func (s *State) PlanUndo() *Undo {
	u := &Undo{
		halted:  &State{Checkpoints: slices.Clone(s.Checkpoints), History: slices.Clone(s.History)},
		attempt: s.Recoveries[len(s.Recoveries)-1], tainted: map[Commit]bool{},
	}
	if u.attempt.Recovery == Restart {
		u.halted.Checkpoints, u.halted.History = []uint64{0}, nil
		return u
	}
	first := slices.IndexFunc(s.History, func(v Verdict) bool { return len(u.culpritsIn(v, s.Rules)) > 0 })
	u.Base = s.Checkpoints[0]
	for _, checkpoint := range s.Checkpoints {
		if checkpoint < s.History[first].Seq {
			u.Base = checkpoint
		}
	}
	before := slices.IndexFunc(s.History, func(v Verdict) bool { return v.Seq > u.Base })
	if u.attempt.Recovery != Rollback {
		u.Window = u.halted.History[before:]
	}
	return u
}

// culpritsIn returns the vertices whose updates in a record are at fault. A synchronous
// write shows only at its round's end, so it may be in any record of that round.
func (u *Undo) culpritsIn(verdict Verdict, rules Rules) (vertices []uint32) {
	for _, culprit := range u.attempt.Culprits {
		if round, _ := u.halted.RoundOf(culprit.Seq); culprit.Seq == verdict.Seq || rules.Synchronous && round == verdict.Round {
			vertices = append(vertices, culprit.Vertex)
		}
	}
	return vertices
}

// Begin takes the base snapshot's state.
func (u *Undo) Begin(base *State) {
	u.state = base
	base.Checkpoints = slices.DeleteFunc(slices.Clone(u.halted.Checkpoints), func(seq uint64) bool { return seq > u.Base })
	base.History = slices.DeleteFunc(slices.Clone(u.halted.History), func(v Verdict) bool { return v.Seq > u.Base })
}

// Wants reports whether a record of the window can still count. A round is a barrier:
// all that follows it depends on each of its updates.
func (u *Undo) Wants(verdict Verdict) bool {
	return !u.stopped && verdict.Round == u.state.Round && !u.state.Ended()
}

// Redo takes the window's next record.
func (u *Undo) Redo(verdict Verdict, rec *Record) {
	s := u.state
	s.Seq, s.published = verdict.Seq, s.published[:0]
	if rec.Kind == KindClose {
		if s.Phase == Closing {
			s.closeRound(rec)
			s.History = append(s.History, verdict)
		}
		return
	}
	culprits := u.culpritsIn(verdict, s.Rules)
	atFault := func(update Update) bool {
		return slices.Contains(culprits, update.Vertex) ||
			slices.ContainsFunc(update.Writes, func(w Write) bool { return slices.Contains(culprits, w.Slot) })
	}
	if len(culprits) > 0 && slices.ContainsFunc(rec.Updates, atFault) {
		// A synchronous task commits whole or not at all, and its round's others do not depend on it.
		if u.stopped = u.attempt.Recovery == Rewind; u.stopped || s.Rules.Synchronous {
			return
		}
		if u.attempt.Recovery == AbortTask {
			atFault = func(Update) bool { return true }
		}
	}
	aborts, index := verdict.Aborts, -1
	verdict.Aborts = s.judgeTask(rec, func(_ locks.TaskID, update *Update) (Abort, bool) {
		if index++; len(aborts) > 0 && aborts[0].Update == index {
			abort := aborts[0]
			aborts = aborts[1:]
			return abort, true
		}
		if !atFault(*update) && !u.depends(update) {
			return Abort{}, false
		}
		for _, write := range update.Writes {
			u.tainted[Commit{Seq: s.Seq, Vertex: write.Slot}] = true
		}
		return Abort{Cause: Undone, Slot: update.Vertex}, true
	})
	s.History = append(s.History, verdict)
}

func (u *Undo) depends(update *Update) bool {
	return slices.ContainsFunc(update.Reads, func(read Read) bool {
		if read.Buffered {
			return !u.state.committed[read.Source]
		}
		return u.tainted[Commit{Seq: read.Source, Vertex: read.Slot}]
	})
}

// Snapshot returns the state to put in the restore record.
func (u *Undo) Snapshot() []byte { return u.state.Snapshot() }

// restore goes on from another state. The whole of it is in one record, so a recovery
// takes effect at once or, after a crash, is worked out again.
func (s *State) restore(snapshot []byte) error {
	restored, err := Restore(bytes.Clone(snapshot))
	if err != nil {
		return err
	}
	if restored.Rules != s.Rules || restored.Cells.Len() != s.Cells.Len() || restored.Cells.Width() != s.Cells.Width() || restored.Phase == Recovering {
		return errors.New("the state is of another job")
	}
	counts, undone := s.Counts, s.Counts.Committed-restored.Counts.Committed
	counts.Committed, counts.ByRegion, counts.Undone = restored.Counts.Committed, restored.Counts.ByRegion, counts.Undone+undone
	s.Recoveries[len(s.Recoveries)-1].Undone = undone

	restored.Seq, restored.RoundStartSeq, restored.LastRestoreSeq = s.Seq, s.Seq, s.Seq
	restored.Monitor, restored.Epoch = s.Monitor, s.Epoch
	restored.Counts, restored.Incidents, restored.Recoveries = counts, s.Incidents, s.Recoveries
	clear(restored.doomed)
	*s = *restored
	return nil
}
