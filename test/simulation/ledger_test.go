package simulation

import (
	"bytes"
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// ledger is the audit's own account of a job, drawn up from the records and from
// nothing of a verdict but which updates it commits.
type ledger struct {
	*findings
	spec *job.Spec

	start *certifier.State

	era     uint64      // the restore record from which this account holds, or zero
	earlier *ledger     // the account that held until then
	log     []judgement // those that count

	seq     uint64
	history [][]entry // of each cell, oldest first
	staged  []certifier.Write
	judged  map[locks.TaskID]bool

	round int
	ran   map[uint32]bool // in this round
	owed  map[uint32]bool // started or signalled, and not updated since
	due   []uint32        // what the round began with
}

// judgement is a record with its verdict.
type judgement struct {
	seq    uint64
	record *certifier.Record
	aborts []certifier.Abort
	opens  []uint32 // the next round's vertices, if it ended a round
	closes bool
}

// entry is a value that a cell has had.
type entry struct {
	version uint64
	value   []byte
}

func newLedger(f *findings, spec *job.Spec, start *certifier.State) *ledger {
	l := &ledger{
		findings: f, spec: spec, start: start, history: make([][]entry, spec.Slots), judged: map[locks.TaskID]bool{},
		ran: map[uint32]bool{}, owed: map[uint32]bool{}, due: slices.Collect(start.Pending.All()),
	}
	for slot := range l.history {
		l.history[slot] = []entry{{value: start.Cells.Value(uint32(slot))}}
	}
	for _, vertex := range l.due {
		l.owed[vertex] = true
	}
	return l
}

func (l *ledger) latest(slot uint32) entry { return l.history[slot][len(l.history[slot])-1] }

// enter takes a record's first verdict, and the state that it left.
func (l *ledger) enter(record *certifier.Record, verdict certifier.Verdict, after *certifier.State) {
	switch {
	case verdict.Void:
	case record.Kind == certifier.KindRestore:
		l.restore(verdict.Seq, after)
	case record.Kind == certifier.KindTask || record.Kind == certifier.KindClose:
		j := judgement{seq: verdict.Seq, record: &certifier.Record{}, aborts: verdict.Aborts, closes: after.Round != l.round}
		_ = j.record.Decode(record.Append(nil)) // a copy, since the monitor reuses its own
		if j.closes {
			j.opens = slices.Collect(after.Pending.All())
		}
		l.apply(j)
	}
	l.seq = verdict.Seq
	l.checkRound(after)
	for slot := range uint32(len(l.history)) {
		if want := l.latest(slot); after.Cells.Version(slot) != want.version || !bytes.Equal(after.Cells.Value(slot), want.value) {
			l.breach(onVerdict, "after record %d the monitor has cell %d as %x at version %d, and the commits make it %x at %d",
				l.seq, slot, after.Cells.Value(slot), after.Cells.Version(slot), want.value, want.version)
		}
	}
}

func (l *ledger) apply(j judgement) {
	l.seq, l.log = j.seq, append(l.log, j)
	if j.record.Kind == certifier.KindTask {
		l.applyTask(j.record, j.aborts)
	}
	if len(l.ran) == len(l.due) {
		l.publish(l.staged)
		if l.staged = nil; j.closes {
			l.nextRound(j.opens)
		}
	}
}

func (l *ledger) applyTask(record *certifier.Record, aborts []certifier.Abort) {
	if l.judged[record.Task] {
		l.breach(atMostOnce, "record %d is the second of task %s to be judged", l.seq, record.Task)
	}
	l.judged[record.Task] = true
	committed := slices.Repeat([]bool{true}, len(record.Updates))
	for _, abort := range aborts {
		committed[abort.Update] = false
	}
	for i := range record.Updates {
		if u := &record.Updates[i]; committed[i] {
			l.checkReads(u, committed)
			l.commit(u)
		}
	}
}

func (l *ledger) checkReads(u *certifier.Update, committed []bool) {
	for _, read := range u.Reads {
		switch latest := l.latest(read.Slot).version; {
		case read.Buffered && !committed[read.Source]:
			l.breach(serializable, "in record %d vertex %d commits, though it read the write of an update that aborted", l.seq, u.Vertex)
		case !read.Buffered && read.Source != latest && l.spec.Settings.Mode.Certified():
			l.breach(serializable, "in record %d vertex %d commits, though it read cell %d at version %d, and the latest is %d",
				l.seq, u.Vertex, read.Slot, read.Source, latest)
		}
	}
}

func (l *ledger) commit(u *certifier.Update) {
	if l.ran[u.Vertex] || !slices.Contains(l.due, u.Vertex) {
		l.breach(atMostOnce, "in record %d vertex %d commits, though it has run in round %d or is not of it", l.seq, u.Vertex, l.round)
	}
	l.ran[u.Vertex] = true
	if l.spec.Synchronous {
		for _, write := range u.Writes {
			l.staged = append(l.staged, certifier.Write{Slot: write.Slot, Value: bytes.Clone(write.Value)})
		}
	} else {
		l.publish(u.Writes)
	}
	// A synchronous update cannot see its round's writes, so it pays no signal of that round.
	if !l.spec.Synchronous {
		delete(l.owed, u.Vertex)
	} else if len(l.ran) == 1 {
		for _, vertex := range l.due {
			delete(l.owed, vertex)
		}
	}
	for _, signal := range u.Signals {
		l.owed[signal.Vertex] = true
	}
}

func (l *ledger) publish(writes []certifier.Write) {
	for _, write := range writes {
		past := l.history[write.Slot]
		if l.latest(write.Slot).version == l.seq { // nobody may see what a record overwrites itself
			past = past[:len(past)-1]
		}
		l.history[write.Slot] = append(past, entry{l.seq, bytes.Clone(write.Value)})
	}
}

func (l *ledger) nextRound(due []uint32) {
	l.round, l.due = l.round+1, due
	clear(l.ran)
	if at := slices.IndexFunc(due, func(vertex uint32) bool { return !l.owed[vertex] }); at >= 0 && !l.start.Rules.Stabilizing {
		l.breach(atMostOnce, "round %d has vertex %d, which nothing signalled", l.round, due[at])
	}
}

// checkRound tests that each vertex of a round runs in it, and that no signal is lost.
func (l *ledger) checkRound(after *certifier.State) {
	if left := len(l.due) - len(l.ran); after.Phase != certifier.Failed && (after.Round != l.round || after.Pending.Len() != left) {
		l.breach(progress, "after record %d the monitor is in round %d with %d vertices pending, and the commits leave %d in round %d",
			l.seq, after.Round, after.Pending.Len(), left, l.round)
	}
	if rules := after.Rules; after.Phase == certifier.Done && rules.Rounds == 0 && !rules.Closing && !rules.Stabilizing && len(l.owed) > 0 {
		l.breach(progress, "the job is done, though %d signalled vertices have not run", len(l.owed))
	}
}

// checkServed tests a cell that a replica serves when it claims to have applied some record.
func (l *ledger) checkServed(replica uint64, applied uint64, slot uint32, served entry) {
	past := l.at(applied).history[slot]
	at := slices.IndexFunc(past, func(e entry) bool { return e.version == served.version })
	switch {
	case at < 0 || !bytes.Equal(past[at].value, served.value):
		l.breach(onVerdict, "replica %d serves cell %d as %x at version %d, which no verdict up to record %d gave it",
			replica, slot, served.value, served.version, l.seq)
	case at+1 < len(past) && past[at+1].version <= applied:
		l.breach(durable, "replica %d has applied record %d, and serves cell %d without the write of record %d",
			replica, applied, slot, past[at+1].version)
	}
}
