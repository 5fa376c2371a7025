package wire

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
)

// Task is what a worker pulls from the queue: vertices to update, or a round to close.
type Task struct {
	ID            locks.TaskID
	Round         int
	RoundStartSeq uint64 // the record that opened the round
	MinSeq        uint64 // a replica must have applied this record before it answers reads

	Vertices []uint32 // sorted
	Rivals   Rivals   // only edges that end there need a lock
	Strong   bool     // lock and read on quorums, whatever the store setting
	Totals   []byte   // the last round's aggregators

	Close         bool
	Contributions []byte // this round's, for the task that closes it
}

// Rivals are the vertices that can run beside a task, as the rising bounds of ranges:
// each range is from an even entry, and below the next.
type Rivals []uint32

// Has reports whether a vertex is among them.
func (r Rivals) Has(vertex uint32) bool {
	if len(r) == 0 || vertex < r[0] || vertex >= r[len(r)-1] {
		return false
	}
	passed, _ := slices.BinarySearch(r, vertex+1)
	return passed%2 == 1
}

func (m *Task) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(locks.AppendTaskID(dst, m.ID), m.Round)
	dst = codec.AppendUint(codec.AppendUint(dst, m.RoundStartSeq), m.MinSeq)
	dst = codec.AppendDeltas(dst, m.Vertices)
	dst = codec.AppendDeltas(dst, m.Rivals)
	dst = codec.AppendBool(codec.AppendBytes(codec.AppendBool(dst, m.Strong), m.Totals), m.Close)
	return codec.AppendBytes(dst, m.Contributions)
}

func (m *Task) readFrom(r *codec.Reader) {
	*m = Task{
		ID: locks.ReadTaskID(r), Round: r.Size(), RoundStartSeq: r.Uint(), MinSeq: r.Uint(),
		Vertices: r.Deltas(), Rivals: r.Deltas(),
		Strong: r.Bool(), Totals: r.Bytes(), Close: r.Bool(), Contributions: r.Bytes(),
	}
	for i := 1; i < len(m.Vertices); i++ {
		r.Require(m.Vertices[i-1] < m.Vertices[i])
	}
}

// WorkerBeat tells the coordinator that a worker lives, and renews its tasks' leases.
type WorkerBeat struct {
	Slots     int
	Tasks     []locks.TaskID
	Waiting   string
	Malformed uint64
}

func (m *WorkerBeat) appendTo(dst []byte) []byte {
	dst = codec.AppendList(codec.AppendUint(dst, m.Slots), m.Tasks, locks.AppendTaskID)
	return codec.AppendUint(codec.AppendBytes(dst, m.Waiting), m.Malformed)
}

func (m *WorkerBeat) readFrom(r *codec.Reader) {
	*m = WorkerBeat{Slots: r.Size(), Tasks: codec.List(r, locks.ReadTaskID), Waiting: r.Text(), Malformed: r.Uint()}
}

// Doomed tells a worker that some of a task's vertices cannot commit, so it need not run them.
type Doomed struct {
	Task     locks.TaskID
	Vertices []uint32
}

func (m *Doomed) appendTo(dst []byte) []byte {
	return codec.AppendDeltas(locks.AppendTaskID(dst, m.Task), m.Vertices)
}

func (m *Doomed) readFrom(r *codec.Reader) {
	*m = Doomed{Task: locks.ReadTaskID(r), Vertices: r.Deltas()}
}

// ReplicaBeat tells the coordinator how far a replica has come.
type ReplicaBeat struct {
	Applied   uint64
	Locks     int
	Malformed uint64
}

func (m *ReplicaBeat) appendTo(dst []byte) []byte {
	return codec.AppendUint(codec.AppendUint(codec.AppendUint(dst, m.Applied), m.Locks), m.Malformed)
}

func (m *ReplicaBeat) readFrom(r *codec.Reader) {
	*m = ReplicaBeat{Applied: r.Uint(), Locks: r.Size(), Malformed: r.Uint()}
}

// LeadBeat tells the standby monitors that the coordinator lives.
type LeadBeat struct{ Epoch uint64 }

func (m *LeadBeat) appendTo(dst []byte) []byte { return codec.AppendUint(dst, m.Epoch) }
func (m *LeadBeat) readFrom(r *codec.Reader)   { m.Epoch = r.Uint() }
