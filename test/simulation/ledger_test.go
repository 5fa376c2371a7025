package simulation

import (
	"bytes"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// ledger is the audit's own account of a job, drawn up from the records and from
// nothing of a verdict but which updates it commits.
type ledger struct {
	*findings
	spec  *job.Spec
	start *certifier.State

	since   uint64      // the restore record from which this account holds, or zero
	earlier *ledger     // the account that held until then
	log     []judgement // those that count

	seq     uint64
	history map[uint32][]entry // of each cell, oldest first
	staged  []write
	shown   []write // every write in order, even one that its own record overwrote
	judged  map[locks.TaskID]bool

	round   int
	pending map[uint32]bool
	owed    map[uint32]bool // signalled, and not updated since
}

// judgement is a record with its verdict.
type judgement struct {
	seq    uint64
	record *certifier.Record
	aborts []certifier.Abort
	opens  []uint32 // the next round's vertices, if it ended a round or was a barrier
	closes bool
}

// entry is a value that a cell has had.
type entry struct {
	version uint64
	value   []byte
}

type write struct {
	cell uint32
	entry
}

func newLedger(f *findings, spec *job.Spec, start *certifier.State) *ledger {
	l := &ledger{
		findings: f, spec: spec, start: start, history: map[uint32][]entry{}, judged: map[locks.TaskID]bool{},
		pending: map[uint32]bool{}, owed: map[uint32]bool{},
	}
	for cell := range start.Cells.Cells() {
		l.history[cell] = []entry{{value: start.Cells.Value(cell)}}
	}
	for vertex := range start.Pending.All() {
		l.pending[vertex] = true
	}
	return l
}

// past gives a shared total that nothing has added to yet as zero.
func (l *ledger) past(cell uint32) []entry {
	if l.history[cell] == nil {
		l.history[cell] = []entry{{value: make([]byte, 8)}}
	}
	return l.history[cell]
}

func (l *ledger) latest(cell uint32) entry { return l.past(cell)[len(l.past(cell))-1] }

func (l *ledger) total(key uint32) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(l.latest(cells.SharedTotals.At(key)).value))
}

// enter takes a record's first verdict, and the state that it left.
func (l *ledger) enter(record *certifier.Record, verdict certifier.Verdict, after *certifier.State) {
	switch {
	case verdict.Void || record.Kind == certifier.KindMerge:
	case record.Kind == certifier.KindRestore:
		l.restore(verdict.Seq, after)
	case record.Kind.OfTask():
		j := judgement{seq: verdict.Seq, record: copyOf(record), aborts: verdict.Aborts, closes: after.Round != l.round}
		j.opens = after.Pending.Members(nil)
		l.apply(j)
	}
	l.seq = verdict.Seq
	if after.Stage == certifier.Failed {
		return
	}
	l.checkRound(after)
	for cell := range after.Cells.Cells() {
		if got, want := after.Cells.Value(cell), l.latest(cell); !bytes.Equal(got, want.value) {
			l.breach(onVerdict, "after record %d the leader has cell %#x as %x, and the commits make it %x at %d", l.seq, cell, got, want.value, want.version)
		}
	}
}

// copyOf is needed since the leader reuses its record.
func copyOf(record *certifier.Record) *certifier.Record {
	var copied certifier.Record
	_ = copied.Decode(record.Append(nil), 0) // it decoded once already
	return &copied
}

func (l *ledger) apply(j judgement) {
	l.seq = j.seq
	l.log = append(l.log, j)
	switch record := j.record; record.Kind {
	case certifier.KindClose:
		l.publish(cells.Aggregates.At(0), record.Totals)
	case certifier.KindBarrier:
		if len(l.pending)+len(l.owed) > 0 {
			l.breach(serializable, "record %d is a barrier, though the job is not quiet", l.seq)
		}
		l.takeEffects(record, certifier.End{}, record.End(), false)
		l.open(j.opens)
		return
	default:
		l.applyTask(record, j.aborts)
	}
	if len(l.pending) > 0 {
		return
	}
	for _, w := range l.staged {
		l.publish(w.cell, w.value)
	}
	l.staged = nil
	if j.closes {
		l.round++
		l.open(j.opens)
	}
}

func (l *ledger) applyTask(record *certifier.Record, aborts []certifier.Abort) {
	if l.judged[record.Task] {
		l.breach(atMostOnce, "record %d is the second of task %s to be judged", l.seq, record.Task)
	}
	l.judged[record.Task] = true
	if l.spec.Synchronous {
		for _, vertex := range record.Vertices[len(aborts):] {
			l.run(vertex)
		}
		if len(aborts) == 0 {
			l.takeEffects(record, certifier.End{}, record.End(), true)
		}
		return
	}
	unwritten := map[uint32]bool{}
	for i, vertex := range record.Vertices {
		from, to := record.Span(i)
		if slices.ContainsFunc(aborts, func(a certifier.Abort) bool { return a.Update == i }) {
			for _, cell := range record.Writes.Cells[from.Writes:to.Writes] {
				unwritten[cell] = true
			}
			continue
		}
		reads := record.Reads[from.Reads:to.Reads]
		if record.UnlistedReads > 0 {
			reads = slices.Sorted(maps.Keys(l.history))
		}
		l.checkReads(record, vertex, reads, unwritten)
		l.run(vertex)
		l.takeEffects(record, from, to, false)
	}
}

func (l *ledger) checkReads(record *certifier.Record, vertex uint32, reads []uint32, unwritten map[uint32]bool) {
	for _, cell := range reads {
		switch latest := l.latest(cell).version; {
		case unwritten[cell]:
			l.breach(serializable, "in record %d vertex %d commits, though it read the write of an update that aborted", l.seq, vertex)
		case latest > record.ReadAt && latest != l.seq && l.spec.Settings.Mode.Certified():
			l.breach(serializable, "in record %d vertex %d commits, though it read cell %#x as of record %d, and record %d wrote it",
				l.seq, vertex, cell, record.ReadAt, latest)
		}
	}
}

func (l *ledger) run(vertex uint32) {
	switch {
	case l.pending[vertex]:
		delete(l.pending, vertex)
	case l.owed[vertex] && l.spec.RunsOn() && !l.spec.Synchronous:
		delete(l.owed, vertex)
	default:
		l.breach(atMostOnce, "in record %d vertex %d commits, though it has run in round %d or is not of it", l.seq, vertex, l.round)
	}
}

func (l *ledger) takeEffects(record *certifier.Record, from, to certifier.End, deferred bool) {
	for i := int(from.Writes); i < int(to.Writes); i++ {
		if cell, value := record.Writes.Cells[i], record.Writes.Value(i); deferred {
			l.staged = append(l.staged, write{cell, entry{value: value}})
		} else {
			l.publish(cell, value)
		}
	}
	// A synchronous update cannot see its round's writes, so it serves no signal of that round.
	for _, vertex := range record.Signals[from.Signals:to.Signals] {
		if l.spec.Synchronous || !l.pending[vertex] {
			l.owed[vertex] = true
		}
	}
	for _, op := range record.TotalOps[from.TotalOps:to.TotalOps] {
		total := l.total(op.Key)
		if op.Step == certifier.Addition {
			l.publish(cells.SharedTotals.At(op.Key), binary.LittleEndian.AppendUint64(nil, math.Float64bits(total+op.Value)))
		} else if math.Abs(total-op.Value) > op.Step/2 && l.spec.Settings.Mode.Certified() {
			l.breach(serializable, "record %d commits a read of total %d as %g in steps of %g, and it is %g", l.seq, op.Key, op.Value, op.Step, total)
		}
	}
}

func (l *ledger) publish(cell uint32, value []byte) {
	past := l.past(cell)
	if l.latest(cell).version == l.seq { // no other task may see what a record overwrites itself
		past = past[:len(past)-1]
	}
	l.history[cell] = append(past, entry{l.seq, value})
	l.shown = append(l.shown, write{cell, entry{l.seq, value}})
}

func (l *ledger) open(due []uint32) {
	for _, vertex := range due {
		if !l.owed[vertex] && !l.start.Rules.Stabilizing {
			l.breach(atMostOnce, "round %d has vertex %d, which nothing signalled", l.round, vertex)
		}
		delete(l.owed, vertex)
		l.pending[vertex] = true
	}
}

// checkRound tests that each vertex of a round runs in it, and that no signal is lost.
func (l *ledger) checkRound(after *certifier.State) {
	if after.Round != l.round || after.Pending.Len() != len(l.pending) || after.Signalled.Len() != len(l.owed) {
		l.breach(progress, "after record %d the leader is in round %d with %d vertices pending and %d signalled, and the commits leave %d and %d in round %d",
			l.seq, after.Round, after.Pending.Len(), after.Signalled.Len(), len(l.pending), len(l.owed), l.round)
	}
	if rules := after.Rules; after.Stage == certifier.Done && rules.Rounds == 0 && !rules.Closing && !rules.Stabilizing && len(l.owed) > 0 {
		l.breach(progress, "the job is done, though %d signalled vertices have not run", len(l.owed))
	}
}

// checkServed tests a cell that a replica serves as part of the state after a record.
func (l *ledger) checkServed(replica, seq uint64, cell uint32, served []byte) {
	past := l.at(seq).past(cell)
	due := len(past) - 1
	for past[due].version > seq {
		due--
	}
	switch {
	case bytes.Equal(past[due].value, served):
	case slices.ContainsFunc(past[:due], func(e entry) bool { return bytes.Equal(e.value, served) }):
		l.breach(durable, "replica %d has applied record %d, and serves cell %#x without the write of record %d", replica, seq, cell, past[due].version)
	default:
		l.breach(onVerdict, "replica %d serves cell %#x as %x, which no verdict up to record %d gave it", replica, cell, served, seq)
	}
}
