package certifier

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/internal/bitset"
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
	rules.Vertices = 4
	pending := bitset.New(4)
	pending.Fill()
	return &journal{State: NewState(rules, cells.New(4, 1), pending), t: t}
}

func (j *journal) append(record Record) Verdict {
	j.t.Helper()
	standby, err := Restore(j.Snapshot())
	var decoded Record
	if err != nil || decoded.Decode(record.Append(nil)) != nil {
		j.t.Fatalf("the state or the record does not decode: %v", err)
	}
	standby.Judge(standby.Seq+1, &decoded)
	verdict := j.Judge(j.Seq+1, &record)
	if !bytes.Equal(standby.Snapshot(), j.Snapshot()) {
		j.t.Fatal("a standby reached another state")
	}
	return verdict
}

func (j *journal) task(updates ...Update) Record {
	j.tasks++
	return Record{Kind: KindTask, Task: locks.TaskID{Epoch: 1, Number: j.tasks}, RoundStartSeq: j.RoundStartSeq, ReadAt: j.RoundStartSeq, Updates: updates}
}

// want appends a record. The verdict reads "void", or lists the aborts as VERTEX:CAUSE.
func (j *journal) want(record Record, want string) {
	j.t.Helper()
	verdict := j.append(record)
	var got []string
	for _, abort := range verdict.Aborts {
		got = append(got, fmt.Sprint(abort.Vertex, ":", [...]string{"", "stale", "cascade", "superseded", "violated"}[abort.Cause]))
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
	for slot, value := range want {
		if got := j.Cells.Value(uint32(slot))[0]; got != value {
			j.t.Fatalf("vertex %d is %d, want %d", slot, got, value)
		}
	}
}

func set(vertex uint32, value byte, reads ...Read) Update {
	return Update{Vertex: vertex, Reads: reads, Writes: []Write{{Slot: vertex, Value: []byte{value}}}}
}

func saw(slot uint32, version uint64) Read { return Read{Slot: slot, Source: version} }

func signalling(u Update, signals ...Signal) Update {
	u.Signals = signals
	return u
}

func TestVerdictsArePerVertex(t *testing.T) {
	j := newJournal(t, Rules{})
	j.want(j.task(set(0, 7)), "")
	j.want(j.task(
		signalling(set(1, 7, saw(0, 0)), Signal{Vertex: 0}),
		set(2, 7, Read{Slot: 1, Buffered: true}),
		set(3, 7, saw(0, 1)),
	), "1:stale 2:cascade")
	j.wantValues(7, 0, 0, 7)
	j.want(j.task(set(1, 8, saw(0, 1)), set(2, 9, Read{Slot: 1, Buffered: true})), "")
	if j.wantValues(7, 8, 9, 7); j.Phase != Done {
		t.Fatal("the aborted update's signal outlived it")
	}
}

func TestNothingCommitsTwice(t *testing.T) {
	j := newJournal(t, Rules{})
	first, late := j.task(signalling(set(0, 1), Signal{Vertex: 0})), j.task(set(0, 2))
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
	j.want(j.task(Update{Vertex: 1, Reads: []Read{saw(0, 0)}, Failure: "spurious"}), "1:stale")
	if j.want(j.task(Update{Vertex: 1, Reads: []Read{saw(0, 1)}, Failure: "real"}), ""); j.Phase != Failed || j.Failure != "real" {
		t.Fatalf("phase %d, failure %q", j.Phase, j.Failure)
	}
}

func TestSynchronousWritesWaitForTheRound(t *testing.T) {
	j := newJournal(t, Rules{Synchronous: true})
	j.want(j.task(signalling(set(0, 1), Signal{Vertex: 1}), set(1, 1)), "")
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
	j.append(j.task(set(0, 1), set(1, 1), set(2, 1), signalling(set(3, 1), Signal{0, -5}, Signal{1, 3}, Signal{2, -9}, Signal{2, 3})))
	for _, want := range [][]uint32{{1, 2}, {0}} {
		if got := slices.Collect(j.Pending.All()); !slices.Equal(got, want) {
			t.Fatalf("round %d has %v, want %v", j.Round, got, want)
		}
		for _, vertex := range want {
			j.append(j.task(set(vertex, 2)))
		}
	}
	if j.Phase != Done {
		t.Fatal("the job goes on")
	}
}

func TestStabilizingEndsOnlyAfterAQuietSweep(t *testing.T) {
	j := newJournal(t, Rules{Stabilizing: true, SkipReadValidation: true})
	for _, want := range []Phase{Updating, Done} {
		if j.append(j.task(set(0, 1), set(1, 1), set(2, 1), set(3, 1))); j.Phase != want {
			t.Fatalf("after round %d the phase is %d", j.Round, j.Phase)
		}
	}
}

func TestTrustingAbortsOnlyOnATimelyReport(t *testing.T) {
	j := newJournal(t, Rules{SkipReadValidation: true, Recovery: AbortTask})
	first, second, third := j.task(set(0, 1)), j.task(set(1, 1, saw(0, 0))), j.task(set(2, 1, saw(0, 0)))
	j.want(first, "")
	report := Record{Kind: KindViolations, Task: locks.TaskID{Epoch: 9}, Reports: []Violation{{LockHolders: [2]LockHolder{{first.Task, 0}, {second.Task, 1}}}}}
	j.want(report, "")
	j.want(report, "void")
	j.want(second, "1:violated")
	j.want(third, "")
}

func TestRecordsOutsideTheGraphAreDiscarded(t *testing.T) {
	j := newJournal(t, Rules{})
	for _, u := range []Update{
		set(4, 1), set(0, 1, saw(4, 0)), set(0, 1, Read{Buffered: true}), signalling(set(0, 1), Signal{Vertex: 4}),
		{Writes: []Write{{Value: []byte{1, 2}}}},
	} {
		j.want(j.task(u), "void")
	}
	if j.Counts.Malformed != 5 || j.Pending.Len() != 4 {
		t.Fatalf("%+v", j.Counts)
	}
}

func TestDamagedRecordsAndSnapshotsCrashNothing(t *testing.T) {
	j := newJournal(t, Rules{Recovery: Selective, Closing: true})
	j.append(j.task(signalling(set(0, 1), Signal{0, 2}), set(3, 1, saw(0, 5))))
	violation := Record{Kind: KindViolations, Reports: []Violation{{Predicate: "p", Culprit: Commit{Seq: 1}, Evidence: []byte("{}")}}}
	updating := j.Snapshot()
	task := j.task(signalling(set(1, 1, saw(0, 1)), Signal{0, 1}), set(2, 1, Read{Slot: 1, Buffered: true}))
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
			if state, err := Restore(bytes.Clone(snapshot)); err == nil && record.Decode(data) == nil {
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
