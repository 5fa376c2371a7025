package certifier

import (
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
)

const recordVersion = 2

// Kind says what a journal record is.
type Kind uint8

// The kinds of record. Their numbers are stored.
const (
	// KindTask holds a task's updates.
	KindTask Kind = iota + 1
	// KindClose ends a round with its totals and the program's stop condition.
	KindClose
	// KindLead names the leader.
	KindLead
	// KindCheckpoint says that a snapshot is safely stored.
	KindCheckpoint
	// KindViolations holds reports of the predicate monitors.
	KindViolations
	// KindRestore ends a recovery, with the state to go on from.
	KindRestore
	// KindMerge shortens the contributions that a round has gathered so far.
	KindMerge
	// KindBarrier holds a transaction that ran alone, while the job was quiet.
	KindBarrier
	// KindFailure fails the job for a cause that no task could report, such as an update that never returned.
	KindFailure
	// KindChange holds a change to the graph, as its sender wrote it.
	KindChange
	// KindEdit is a barrier that gives effect to the first queued changes.
	KindEdit
	// KindSettled tells what came of the last edit record's changes, once the job is done again.
	KindSettled
)

// OfTask reports whether a record of the kind is a worker's answer to a task.
func (k Kind) OfTask() bool {
	return k == KindTask || k == KindClose || k == KindMerge || k == KindSettled || k.isBarrier()
}

func (k Kind) isBarrier() bool { return k == KindBarrier || k == KindEdit }

// Record is one entry of the journal. Its kind says which fields it uses.
type Record struct {
	Kind Kind
	// Task also tells a violation record from its repeat.
	Task locks.TaskID
	// RoundStartSeq names the round by the record that began it. In a restore record it names the recovery.
	RoundStartSeq uint64

	// Task, barrier and edit records.
	Worker uint64
	Region int
	ReadAt uint64   // the journal position of the state that was read
	Losers []uint32 // vertices that lost a lock, or could no longer read that state, and did not run
	Times  Times
	Updates
	Lens cells.Lens // of a barrier or edit record: the columns' lengths after it
	Edit Edit

	ChangeID string
	Payload  []byte // of a change, edit or settled record; opaque here

	// Close and merge records. A close record, like a failure record, may have a Failure.
	Totals []byte
	Stop   bool
	Merged int // how many bytes of the contributions, as they stood at ReadAt, Totals replaces

	Leader   uint64      // lead records
	Snapshot uint64      // checkpoint records
	Reports  []Violation // violation records
	Unknown  uint64      // violation records: spans that the monitors could not check
	Restored []byte      // restore records: a snapshot
}

// Times are the steps of a task by its worker's clock, in nanoseconds since the Unix
// epoch. They serve only to pace tasks and to explain a verdict, never to reach one.
type Times struct {
	Pulled, Locked, Read, Ran int64
	Computed                  time.Duration // between Read and Ran, less the waits
}

// Append encodes the record.
func (rec *Record) Append(dst []byte) []byte {
	const headerBytes = 128
	dst = slices.Grow(dst, headerBytes+rec.Size()+len(rec.Payload))
	dst = codec.AppendUint(dst, recordVersion)
	dst = codec.AppendUint(dst, rec.Kind)
	dst = locks.AppendTaskID(dst, rec.Task)
	dst = codec.AppendUint(dst, rec.RoundStartSeq)
	switch rec.Kind {
	case KindTask, KindBarrier:
		dst = rec.appendTask(dst)
	case KindEdit:
		dst = rec.appendTask(dst)
		dst = rec.Edit.append(dst)
		dst = codec.AppendBytes(dst, rec.Payload)
	case KindChange, KindSettled:
		dst = codec.AppendBytes(dst, rec.ChangeID)
		dst = codec.AppendBytes(dst, rec.Payload)
	case KindClose, KindMerge, KindFailure:
		dst = codec.AppendUint(dst, rec.ReadAt)
		dst = codec.AppendUint(dst, rec.Merged)
		dst = codec.AppendBytes(dst, rec.Totals)
		dst = codec.AppendBool(dst, rec.Stop)
		dst = codec.AppendBytes(dst, rec.Failure)
	case KindLead:
		dst = codec.AppendUint(dst, rec.Leader)
	case KindCheckpoint:
		dst = codec.AppendUint(dst, rec.Snapshot)
	case KindViolations:
		dst = codec.AppendUint(dst, rec.Unknown)
		dst = codec.AppendList(dst, rec.Reports, appendViolation)
	case KindRestore:
		dst = codec.AppendBytes(dst, rec.Restored)
	}
	return dst
}

func (rec *Record) appendTask(dst []byte) []byte {
	dst = codec.AppendUint(dst, rec.Worker)
	dst = codec.AppendUint(dst, rec.Region)
	dst = codec.AppendUint(dst, rec.ReadAt)
	dst = codec.AppendDeltas(dst, rec.Losers)
	t := rec.Times
	for _, nanoseconds := range [...]int64{t.Pulled, t.Locked, t.Read, t.Ran, int64(t.Computed)} {
		dst = codec.AppendInt(dst, nanoseconds)
	}
	dst = rec.Lens.Append(dst)
	return rec.append(dst)
}

// Decode replaces the record with the one in data, which it then aliases.
// vertices is how many the job began with, which format 1 needs.
func (rec *Record) Decode(data []byte, vertices int) error {
	// Only the lists that decoding fills are kept. The others are the last record's bytes.
	*rec = Record{Updates: Updates{
		Vertices: rec.Vertices[:0], Ends: rec.Ends[:0], Signals: rec.Signals[:0], TotalOps: rec.TotalOps[:0],
		Writes: Writes{Cells: rec.Writes.Cells[:0], ends: rec.Writes.ends[:0]},
	}}
	r := codec.NewReader(data)
	version := r.VersionUpTo("a journal record", recordVersion)
	rec.Kind = Kind(r.Below(uint64(KindSettled) + 1))
	if version == 1 {
		rec.readFormat1(r, vertices)
		return r.End()
	}
	rec.Task = locks.ReadTaskID(r)
	rec.RoundStartSeq = r.Uint()
	switch rec.Kind {
	case KindTask, KindBarrier:
		rec.readTask(r)
	case KindEdit:
		rec.readTask(r)
		rec.Edit = readEdit(r)
		rec.Payload = r.Bytes()
	case KindChange, KindSettled:
		rec.ChangeID = r.Text()
		rec.Payload = r.Bytes()
	case KindClose, KindMerge, KindFailure:
		rec.ReadAt = r.Uint()
		rec.Merged = r.Size()
		rec.Totals = r.Bytes()
		rec.Stop = r.Bool()
		rec.Failure = r.Text()
	case KindLead:
		rec.Leader = r.Uint()
	case KindCheckpoint:
		rec.Snapshot = r.Uint()
	case KindViolations:
		rec.Unknown = r.Uint()
		rec.Reports = codec.List(r, readViolation)
	case KindRestore:
		rec.Restored = r.Bytes()
	default:
		r.Require(false)
	}
	return r.End()
}

func (rec *Record) readTask(r *codec.Reader) {
	rec.Worker = r.Uint()
	rec.Region = int(r.Below(MaxRegions))
	rec.ReadAt = r.Uint()
	rec.Losers = r.Deltas()
	rec.Times = Times{Pulled: r.Int(), Locked: r.Int(), Read: r.Int(), Ran: r.Int(), Computed: time.Duration(r.Int())}
	rec.Lens = cells.ReadLens(r)
	rec.read(r)
}
