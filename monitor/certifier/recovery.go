package certifier

import (
	"errors"
	"slices"
)

// Undo works out the state that a halted job goes on from. It starts at a snapshot from
// before the violation, and redoes from the journal the commits that may stay. What is
// left is again a serial run, with its own history, so verify can judge it.
//
// A change to the graph is never undone, so the last edit record stands for the job's start.
type Undo struct {
	// Base is the snapshot to start from, and Window the records that it may need after that.
	Base   uint64
	Window []Verdict

	editSeq uint64 // the records up to this one all stay
	halted  *State
	attempt Attempt
	state   *State
	tainted map[uint32]bool // cells that an undone update wrote
	partial bool            // some update has been undone, so its round is the last that counts
	stopped bool
}

// PlanUndo starts on the recovery that the state waits for. It keeps a copy of what it needs.
func (s *State) PlanUndo() *Undo {
	u := &Undo{
		halted:  &State{Checkpoints: slices.Clone(s.Checkpoints), History: slices.Clone(s.History)},
		attempt: s.Recoveries[len(s.Recoveries)-1], tainted: map[uint32]bool{}, editSeq: s.Changes.EditSeq,
	}
	if u.attempt.Recovery == Restart && u.editSeq == 0 {
		u.halted.Checkpoints = []uint64{0}
		u.halted.History = nil
		return u
	}
	limit := u.editSeq + 1 // the base is from before this record
	if u.attempt.Recovery != Restart {
		first := slices.IndexFunc(s.History, func(v Verdict) bool { return len(u.culpritsIn(v, s.Rules)) > 0 })
		limit = s.History[first].Seq
	}
	u.Base = s.Checkpoints[0]
	for _, checkpoint := range s.Checkpoints {
		if checkpoint < limit {
			u.Base = checkpoint
		}
	}
	onlyEdited := u.attempt.Recovery >= Rollback
	u.Window = slices.DeleteFunc(slices.Clone(s.History), func(v Verdict) bool { return v.Seq <= u.Base || onlyEdited && v.Seq > u.editSeq })
	return u
}

// culpritsIn returns the vertices whose updates in a record are at fault. A synchronous
// write shows only at its round's end, so it may be in any record of that round.
func (u *Undo) culpritsIn(verdict Verdict, rules Rules) (vertices []uint32) {
	if verdict.Seq <= u.editSeq {
		return nil
	}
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
	base.Changes = Changes{} // the halted state has them
	base.Checkpoints = slices.DeleteFunc(slices.Clone(u.halted.Checkpoints), func(seq uint64) bool { return seq > u.Base })
	base.History = slices.DeleteFunc(slices.Clone(u.halted.History), func(v Verdict) bool { return v.Seq > u.Base })
}

// Wants reports whether a record of the window can still count. A round is a barrier:
// all that follows it depends on each of its updates.
func (u *Undo) Wants(verdict Verdict) bool {
	return verdict.Seq <= u.editSeq || !u.stopped && verdict.Round == u.state.Round && !u.state.Ended()
}

// Redo takes the window's next record.
func (u *Undo) Redo(verdict Verdict, rec *Record) {
	s := u.state
	s.advanceTo(verdict.Seq)
	if rec.Kind == KindEdit {
		s.edit(rec)
		s.History = append(s.History, verdict)
		return
	}
	if rec.Kind == KindClose {
		if s.Stage == Closing && !u.partial {
			s.closeRound(rec)
			s.History = append(s.History, verdict)
		}
		return
	}
	if !s.awaitsKind(rec.Kind) {
		return
	}
	redo := &redoValidator{Undo: u, rec: rec, aborts: verdict.Aborts, culprits: u.culpritsIn(verdict, s.Rules)}
	if redo.anyAtFault() {
		u.partial = true
		u.stopped = u.attempt.Recovery == Rewind
		// The other tasks of a synchronous round do not depend on this one.
		if u.stopped || s.commitsWhole(rec) {
			return
		}
		redo.wholeTask = u.attempt.Recovery == AbortTask
	}
	verdict.Aborts = s.judgeUpdates(rec, redo)
	verdict.Unwritten = slices.Concat(verdict.Unwritten, redo.unwritten)
	s.History = append(s.History, verdict)
	if u.partial && s.Round != verdict.Round {
		u.stopped = true
	}
}

// redoValidator keeps a record's verdicts, but takes back the updates at fault and those that depend on them.
type redoValidator struct {
	*Undo
	rec       *Record
	aborts    []Abort // those of the first verdict that are yet to come
	culprits  []uint32
	wholeTask bool
	unwritten []uint32
}

func (v *redoValidator) anyAtFault() bool {
	return v.blames(v.rec.Vertices) || v.blames(v.rec.Writes.Cells)
}

func (v *redoValidator) blames(cells []uint32) bool {
	return len(v.culprits) > 0 && slices.ContainsFunc(cells, func(cell uint32) bool { return slices.Contains(v.culprits, cell) })
}

func (v *redoValidator) validate(update int) (Abort, bool) {
	if len(v.aborts) > 0 && v.aborts[0].Update == update {
		abort := v.aborts[0]
		v.aborts = v.aborts[1:]
		return abort, true
	}
	if v.state.commitsWhole(v.rec) || v.mayStay(update) {
		return Abort{}, false
	}
	from, to := v.rec.Span(update)
	for _, cell := range v.rec.Writes.Cells[from.Writes:to.Writes] {
		v.tainted[cell] = true
	}
	for _, text := range v.rec.Texts {
		if text.Write >= from.Writes && text.Write < to.Writes {
			v.unwritten = append(v.unwritten, v.rec.Writes.Cells[text.Write])
		}
	}
	return Abort{Cause: Undone, Cell: v.rec.Vertices[update]}, true
}

// mayStay needs no versions: a committed update read the latest of each cell, so it depends on an undone one iff that wrote there.
func (v *redoValidator) mayStay(update int) bool {
	from, to := v.rec.Span(update)
	if v.wholeTask || v.blames(v.rec.Vertices[update:update+1]) || v.blames(v.rec.Writes.Cells[from.Writes:to.Writes]) {
		return false
	}
	if slices.ContainsFunc(v.rec.Reads[from.Reads:to.Reads], func(cell uint32) bool { return v.tainted[cell] }) {
		return false
	}
	_, changed := v.state.checkTotals(v.rec, update)
	return !changed && v.state.due(v.rec.Vertices[update])
}

// end leaves out the vertices that a kept update of the record wrote too, since a violation may rest on that write.
func (v *redoValidator) end() {
	v.unwritten = slices.DeleteFunc(v.unwritten, func(vertex uint32) bool { return v.state.versions.of(vertex) == v.state.Seq })
}

// Snapshot returns the state to put in the restore record.
func (u *Undo) Snapshot() []byte { return u.state.Snapshot() }

// restore goes on from another state. The whole of it is in one record, so a recovery
// takes effect at once or, after a crash, is worked out again.
func (s *State) restore(snapshot []byte) error {
	restored, err := Restore(snapshot)
	if err != nil {
		return err
	}
	if restored.Rules != s.Rules || restored.Cells.Formats != s.Cells.Formats || restored.Vertices() != s.Vertices() || restored.Stage == Recovering {
		return errors.New("the state is of another job")
	}
	undone := s.Counts.Committed - restored.Counts.Committed
	s.Recoveries[len(s.Recoveries)-1].Undone = undone
	counts := s.Counts
	counts.Committed = restored.Counts.Committed
	counts.ByRegion = restored.Counts.ByRegion
	counts.Undone += undone

	restored.Counts = counts
	restored.Violated = s.Violated
	restored.Seq = s.Seq
	restored.RoundStartSeq = s.Seq
	restored.LastRestoreSeq = s.Seq
	restored.Leader = s.Leader
	restored.Epoch = s.Epoch
	restored.Changes = s.Changes
	restored.Incidents = s.Incidents
	restored.Recoveries = s.Recoveries
	restored.republish()
	clear(restored.doomed)
	*s = *restored
	return nil
}

// republish gives every page this record's version, and keeps the unpublished writes on top.
func (s *State) republish() {
	staged := s.draft
	s.draft = nil
	s.Cells = s.Cells.Republished(s.Seq)
	if staged != nil {
		for cell, value := range staged.Changes() {
			s.draftCells().Set(cell, value)
		}
	}
}
