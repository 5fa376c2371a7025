package certifier

import (
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// tainted stands in for the version of a cell that an aborted update of this record wrote.
// It is later than any position, so the one comparison that finds a stale read finds this too.
const tainted = math.MaxUint64

// A validator gives the verdicts of one record's updates, in order.
type validator interface {
	// validate is asked once the updates before this one have taken effect.
	validate(update int) (abort Abort, aborts bool)
	// end follows the last.
	end()
}

// readValidator is the rule by which updates commit.
type readValidator struct {
	*State
	rec *Record
	// overtaken is set if another task may have written what this one read. If not, only an abort can make a read wrong.
	overtaken bool
	// plain is set if an update that is due can abort only after another has, as in most records.
	plain   bool
	aborted bool        // some update of the record has
	before  []versionOf // of the tainted cells
}

type versionOf struct {
	cell    uint32
	version uint64
}

func (s *State) validator(rec *Record) validator {
	overtaken := s.Cells.Seq > rec.ReadAt
	if rec.readVersions != nil {
		overtaken = true
	} else if overtaken && rec.UnlistedReads == 0 {
		overtaken = s.versions.anyWrittenSince(rec.Reads, rec.ReadAt)
	}
	plain := !overtaken && !s.commitsWhole(rec) && len(s.doomed)+len(rec.Doomed)+len(rec.TotalOps) == 0
	return &readValidator{State: s, rec: rec, overtaken: overtaken, plain: plain}
}

func (v *readValidator) validate(update int) (Abort, bool) {
	if v.plain && !v.aborted && v.due(v.rec.Vertices[update]) {
		return Abort{}, false
	}
	abort, aborts := v.check(update)
	if aborts && !v.commitsWhole(v.rec) {
		v.aborted = true
		v.taintWrites(update)
	}
	return abort, aborts
}

func (v *readValidator) check(update int) (Abort, bool) {
	rec := v.rec
	if v.commitsWhole(rec) { // nothing that it read can have changed
		return Abort{Cause: Violated}, len(rec.Doomed) > 0
	}
	vertex := rec.Vertices[update]
	if v.isDoomed(update) {
		return Abort{Cause: Violated, Cell: vertex}, true
	}
	if !v.due(vertex) {
		return Abort{Cause: Superseded, Cell: vertex}, true
	}
	if v.overtaken || v.aborted {
		if abort, aborts := v.checkReads(update); aborts {
			return abort, true
		}
	}
	return v.checkTotals(rec, update)
}

func (v *readValidator) isDoomed(update int) bool {
	if len(v.doomed) == 0 && len(v.rec.Doomed) == 0 {
		return false
	}
	_, reported := v.doomed[LockHolder{v.rec.Task, v.rec.Vertices[update]}]
	_, skipped := slices.BinarySearch(v.rec.Doomed, uint32(update))
	return reported || skipped
}

func (v *readValidator) checkReads(update int) (Abort, bool) {
	if v.rec.UnlistedReads > 0 {
		return Abort{Cause: Overtaken, Cell: v.rec.Vertices[update], Read: v.rec.ReadAt, Latest: v.Cells.Seq}, true
	}
	from, to := v.rec.Span(update)
	if v.rec.readVersions == nil {
		return v.checkReadsAt(v.rec.Reads[from.Reads:to.Reads], v.rec.ReadAt)
	}
	for i := from.Reads; i < to.Reads; i++ {
		if abort, aborts := v.checkReadsAt(v.rec.Reads[i:i+1], max(v.rec.readVersions[i], v.RoundStartSeq)); aborts {
			return abort, true
		}
	}
	return Abort{}, false
}

func (v *readValidator) checkReadsAt(read []uint32, readAt uint64) (Abort, bool) {
	for _, cell := range read {
		if v.versions.untouchedSince(cell, min(readAt, v.Seq-1)) {
			continue
		}
		switch latest := v.versions.of(cell); {
		case latest == v.Seq:
			// An earlier update of this task wrote it, and passed this same test of the cell.
		case latest <= readAt:
		case latest == tainted:
			return Abort{Cause: AbortedRead, Cell: cell}, true
		case !v.Rules.SkipReadValidation:
			return Abort{Cause: StaleRead, Cell: cell, Read: readAt, Latest: latest}, true
		}
	}
	return Abort{}, false
}

func (v *readValidator) taintWrites(update int) {
	from, to := v.rec.Span(update)
	for _, cell := range v.rec.Writes.Cells[from.Writes:to.Writes] {
		v.before = append(v.before, versionOf{cell, v.versions.of(cell)})
		v.versions.set(cell, tainted, v.Seq, &v.Cells.Lens)
	}
}

// end takes the taints back. No update committed to a tainted cell, since it would have read it.
func (v *readValidator) end() {
	for _, was := range slices.Backward(v.before) {
		v.versions.set(was.cell, was.version, v.Seq, &v.Cells.Lens)
	}
}

// due reports whether a vertex may be updated now. A program that runs on need not wait for the next round.
func (s *State) due(vertex uint32) bool {
	return s.Pending.Has(vertex) || s.Rules.RunsOn && s.Signalled.Has(vertex)
}

// checkTotals validates by value: an update that would see the same here and now would do
// the same. So additions never conflict, and a coarse read does only once its rounding changes.
func (s *State) checkTotals(rec *Record, update int) (Abort, bool) {
	if len(rec.TotalOps) == 0 || s.Rules.SkipReadValidation {
		return Abort{}, false
	}
	from, to := rec.Span(update)
	added := s.ownAdditions[:0]
	for _, op := range rec.TotalOps[from.TotalOps:to.TotalOps] {
		if op.Step == Addition {
			added = append(added, op)
			continue
		}
		total := s.draftCells().Total(op.Key)
		for _, addition := range added {
			if addition.Key == op.Key {
				total += addition.Value
			}
		}
		if math.Float64bits(Coarsen(total, op.Step)) != math.Float64bits(op.Value) {
			return Abort{Cause: ChangedTotal, Cell: cells.SharedTotals.At(op.Key), Read: rec.ReadAt}, true
		}
	}
	s.ownAdditions = added
	return Abort{}, false
}
