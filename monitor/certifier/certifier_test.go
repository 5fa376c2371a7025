package certifier

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
)

// journal drives two certifiers over four vertices of one byte each. The second starts
// afresh from a snapshot before each record, and must stay equal to the first.
type journal struct {
	*State
	t     *testing.T
	tasks uint64
}

func newJournal(t *testing.T, rules Rules) *journal {
	pending := cells.NewSet(4)
	pending.Fill()
	start := cells.NewDraft(cells.NewView(cells.FormatsFor(1, 0)))
	start.Grow(cells.Values, 4)
	return &journal{State: NewState(rules, start, pending), t: t}
}

// update is one row of a task.
type update struct {
	vertex  uint32
	value   []byte // or nil for no write
	reads   []uint32
	signals []signal
	totals  []TotalOp
	failure string
}

type signal struct {
	vertex   uint32
	priority int32
}

func (j *journal) append(record Record) Verdict {
	j.t.Helper()
	standby, err := Restore(j.Snapshot())
	var decoded Record
	if err != nil || decoded.Decode(record.Append(nil), 4) != nil {
		j.t.Fatalf("the state or the record does not decode: %v", err)
	}
	standby.Judge(standby.Seq+1, &decoded)
	verdict := j.Judge(j.Seq+1, &record)
	if !bytes.Equal(standby.Snapshot(), j.Snapshot()) {
		j.t.Fatal("a standby reached another state")
	}
	return verdict
}

// task reads the state at the start of the round.
func (j *journal) task(updates ...update) Record {
	j.tasks++
	rec := Record{Kind: KindTask, Task: locks.TaskID{Epoch: 1, Number: j.tasks}, RoundStartSeq: j.RoundStartSeq, ReadAt: j.RoundStartSeq}
	for _, u := range updates {
		rec.Vertices = append(rec.Vertices, u.vertex)
		rec.Reads = append(append(rec.Reads, u.vertex), u.reads...)
		if u.value != nil {
			rec.Writes.Add(u.vertex, u.value, len(rec.Writes.Cells))
		}
		for _, s := range u.signals {
			rec.Signal(s.vertex, s.priority)
		}
		rec.TotalOps = append(rec.TotalOps, u.totals...)
		rec.Failure = u.failure
		rec.Ends = append(rec.Ends, rec.End())
	}
	return rec
}

// fresh is a task that reads the latest state.
func (j *journal) fresh(updates ...update) Record {
	rec := j.task(updates...)
	rec.ReadAt = j.Seq
	return rec
}

// want appends a record. The verdict reads "void", or lists the aborts as VERTEX:CAUSE.
func (j *journal) want(record Record, want string) {
	j.t.Helper()
	verdict := j.append(record)
	var got []string
	for _, abort := range verdict.Aborts {
		got = append(got, fmt.Sprint(abort.Vertex, ":", [...]string{"", "stale", "cascade", "superseded", "violated", "undone", "total", "overtaken"}[abort.Cause]))
	}
	if verdict.Void {
		got = append(got, "void")
	}
	if strings.Join(got, " ") != want {
		j.t.Fatalf("record %d: got %q, want %q", verdict.Seq, got, want)
	}
}

func (j *journal) wantValues(want ...byte) {
	j.t.Helper()
	for cell, value := range want {
		if got := j.Cells.Value(uint32(cell))[0]; got != value {
			j.t.Fatalf("vertex %d is %d, want %d", cell, got, value)
		}
	}
}

func set(vertex uint32, value byte, reads ...uint32) update {
	return update{vertex: vertex, value: []byte{value}, reads: reads}
}

func signalling(u update, signals ...signal) update {
	u.signals = signals
	return u
}

func TestVerdictsArePerVertex(t *testing.T) {
	j := newJournal(t, Rules{})
	j.want(j.task(set(0, 7)), "")
	j.want(j.task(signalling(set(1, 7, 0), signal{vertex: 0}), set(2, 7, 1), set(3, 7)), "1:stale 2:cascade")
	j.wantValues(7, 0, 0, 7)
	j.want(j.fresh(set(1, 8, 0), set(2, 9, 1)), "")
	j.wantValues(7, 8, 9, 7)
	if j.Stage != Done {
		t.Fatal("the aborted update's signal outlived it")
	}
}

func TestAdditionsNeverConflictAndCoarseReadsSeldomDo(t *testing.T) {
	j := newJournal(t, Rules{})
	adding := func(vertex uint32, ops ...TotalOp) update {
		return update{vertex: vertex, totals: append(ops, TotalOp{Key: 9, Step: Addition, Value: 3})}
	}
	j.want(j.task(adding(0)), "")
	j.want(j.task(adding(1, TotalOp{Key: 9, Value: 0})), "1:total")
	j.want(j.task(adding(1, TotalOp{Key: 9, Step: 10, Value: 0})), "")
	j.want(j.task(adding(2, TotalOp{Key: 9, Step: 10, Value: 0}), adding(3)), "2:total")
	j.want(j.task(adding(2, TotalOp{Key: 9, Step: Addition, Value: 1}, TotalOp{Key: 9, Value: 10})), "")
	if got := j.Cells.Total(9); got != 13 {
		t.Fatalf("the total is %g", got)
	}
}

func TestATaskRunsOnOnlyToVerticesThatAreSignalled(t *testing.T) {
	j := newJournal(t, Rules{RunsOn: true})
	j.want(j.task(signalling(set(0, 1), signal{vertex: 0}), set(0, 2), set(0, 3)), "0:superseded")
	j.want(j.task(signalling(set(1, 1, 0), signal{vertex: 1}), update{vertex: 1}), "1:stale 1:cascade")
	j.want(j.fresh(set(1, 1), set(2, 1), set(3, 1)), "")
	j.wantValues(2, 1, 1, 1)
	if j.Stage != Done {
		t.Fatal("a signal that was served is still there")
	}
}

func TestABarrierStartsAPhaseOrEndsTheJob(t *testing.T) {
	j := newJournal(t, Rules{Phased: true})
	barrier := func(signals ...uint32) Record {
		rec := j.fresh()
		rec.Kind = KindBarrier
		rec.Lens = j.Cells.Lens
		rec.Signals = signals
		return rec
	}
	j.want(barrier(0), "void")
	j.want(j.task(set(0, 1), set(1, 1), set(2, 1), set(3, 1)), "")
	late := barrier(1)
	j.want(barrier(2), "")
	j.want(j.task(set(2, 5)), "")
	j.want(late, "void")
	j.want(barrier(), "")
	if j.Stage != Done || j.Phase != 1 {
		t.Fatalf("stage %d in phase %d", j.Stage, j.Phase)
	}
}

func TestNothingCommitsTwice(t *testing.T) {
	j := newJournal(t, Rules{})
	first := j.task(signalling(set(0, 1), signal{vertex: 0}))
	late := j.task(set(0, 2))
	j.want(first, "")
	j.want(first, "void")
	j.want(j.task(set(0, 3)), "0:superseded")
	j.want(j.task(set(1, 1), set(2, 1), set(3, 1)), "")
	j.want(late, "void") // vertex 0 is pending again, but in another round
	j.wantValues(1, 1, 1, 1)
}

func TestFailureCountsOnlyOnCurrentReads(t *testing.T) {
	j := newJournal(t, Rules{})
	j.want(j.task(set(0, 1)), "")
	j.want(j.task(update{vertex: 1, reads: []uint32{0}, failure: "spurious"}), "1:stale")
	j.want(j.fresh(update{vertex: 1, reads: []uint32{0}, failure: "real"}), "")
	if j.Stage != Failed || j.Failure != "real" {
		t.Fatalf("phase %d, failure %q", j.Stage, j.Failure)
	}
}

func TestSynchronousWritesWaitForTheRound(t *testing.T) {
	j := newJournal(t, Rules{Synchronous: true})
	j.want(j.task(signalling(set(0, 1), signal{vertex: 1}), set(1, 1)), "")
	j.wantValues(0, 0, 0, 0)
	j.want(j.task(set(1, 9), set(2, 9)), "void")
	j.want(j.task(set(2, 1), set(3, 1)), "")
	j.wantValues(1, 1, 1, 1)
	stale := j.task(set(1, 2))
	stale.ReadAt--
	j.want(stale, "void")
}

func TestRoundsTakeTheHighestPriorityFirst(t *testing.T) {
	j := newJournal(t, Rules{})
	j.append(j.task(set(0, 1), set(1, 1), set(2, 1), signalling(set(3, 1), signal{0, -5}, signal{1, 3}, signal{2, -9}, signal{2, 3})))
	for _, want := range [][]uint32{{1, 2}, {0}} {
		if got := slices.Collect(j.Pending.All()); !slices.Equal(got, want) {
			t.Fatalf("round %d has %v, want %v", j.Round, got, want)
		}
		for _, vertex := range want {
			j.append(j.task(set(vertex, 2)))
		}
	}
	if j.Stage != Done {
		t.Fatal("the job goes on")
	}
}

func TestStabilizingEndsOnlyAfterAQuietSweep(t *testing.T) {
	j := newJournal(t, Rules{Stabilizing: true, SkipReadValidation: true})
	for _, want := range []Stage{Updating, Done} {
		j.append(j.task(set(0, 1), set(1, 1), set(2, 1), set(3, 1)))
		if j.Stage != want {
			t.Fatalf("after round %d the phase is %d", j.Round, j.Stage)
		}
	}
}

func TestTrustingAbortsOnlyOnATimelyReport(t *testing.T) {
	j := newJournal(t, Rules{SkipReadValidation: true, Recovery: AbortTask})
	first := j.task(set(0, 1))
	second := j.task(set(1, 1, 0))
	third := j.task(set(2, 1, 0))
	j.want(first, "")
	report := Record{Kind: KindViolations, Task: locks.TaskID{Epoch: 9}, Reports: []Violation{{LockHolders: [2]LockHolder{{first.Task, 0}, {second.Task, 1}}}}}
	j.want(report, "")
	j.want(report, "void")
	j.want(second, "1:violated")
	j.want(third, "")
}

func TestRecordsOutsideTheGraphAreDiscarded(t *testing.T) {
	j := newJournal(t, Rules{})
	for _, u := range []update{
		set(4, 1), set(0, 1, 4), set(0, 1, cells.EdgeData.At(0)), signalling(set(0, 1), signal{vertex: 4}),
		{value: []byte{1, 2}},
	} {
		j.want(j.task(u), "void")
	}
	if j.Counts.Malformed != 5 || j.Pending.Len() != 4 {
		t.Fatalf("%+v", j.Counts)
	}
}

func TestDamagedRecordsAndSnapshotsCrashNothing(t *testing.T) {
	j := newJournal(t, Rules{Recovery: Selective, Closing: true})
	j.append(j.task(signalling(set(0, 1), signal{0, 2}), set(3, 1, 0)))
	violation := Record{Kind: KindViolations, Reports: []Violation{{Predicate: "p", Culprit: Commit{Seq: 1}, Evidence: []byte("{}")}}}
	updating := j.Snapshot()
	task := j.task(signalling(set(1, 1, 0), signal{0, 1}), set(2, 1, 1))
	j.append(violation)
	recovering := j.Snapshot()
	for _, c := range []struct {
		state  []byte
		record Record
	}{
		{updating, task}, {updating, violation}, {updating, Record{Kind: KindCheckpoint, Snapshot: 1}},
		{updating, Record{Kind: KindClose, Totals: []byte{1}}}, {recovering, Record{Kind: KindRestore, RoundStartSeq: j.RoundStartSeq, Restored: updating}},
	} {
		judge := func(snapshot, data []byte) {
			var record Record
			if state, err := Restore(bytes.Clone(snapshot)); err == nil && record.Decode(data, 4) == nil {
				state.Judge(state.Seq+1, &record)
				if _, err := Restore(state.Snapshot()); err != nil && bytes.Equal(snapshot, c.state) {
					t.Fatalf("record %x left a state that does not decode: %v", data, err)
				}
			}
		}
		data := c.record.Append(nil)
		codec.Mangle(t, data, func(damaged []byte) { judge(c.state, damaged) })
		codec.Mangle(t, c.state, func(damaged []byte) { judge(damaged, data) })
	}
}

// unlisted drops a record's reads, as a task does that expects no rival.
func unlisted(rec Record) Record {
	rec.UnlistedReads = len(rec.Reads)
	rec.Reads = nil
	for i := range rec.Ends {
		rec.Ends[i].Reads = 0
	}
	return rec
}

func TestATaskThatListsNoReadsMayHaveReadAnything(t *testing.T) {
	j := newJournal(t, Rules{})
	j.want(unlisted(j.fresh(update{vertex: 0, value: []byte{1}})), "")
	j.want(unlisted(j.task(update{vertex: 1, value: []byte{2}}, update{vertex: 2})), "1:overtaken 2:overtaken")
	j.want(unlisted(j.fresh(update{vertex: 1, value: []byte{3}}, update{vertex: 0, value: []byte{4}}, update{vertex: 2, value: []byte{5}})),
		"0:superseded 2:overtaken")
	j.wantValues(1, 3, 0, 0)

	recovering := newJournal(t, Rules{Recovery: Rewind})
	recovering.want(unlisted(recovering.fresh(update{vertex: 0})), "void")
}
