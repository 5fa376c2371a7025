package wire

import (
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// KindRead is the kind of a task that yields no record, but sends the leader Values.
const KindRead certifier.Kind = 128

// Task is what a worker pulls from the queue.
type Task struct {
	ID locks.TaskID
	// Kind is that of the record that the task yields, or KindRead.
	Kind          certifier.Kind
	Phase, Round  int
	RoundStartSeq uint64
	MinSeq        uint64     // a replica must have applied this record before it answers reads
	Lens          cells.Lens // as of that record

	Vertices []uint32 // sorted
	Rivals   Rivals   // only edges that end there need a lock
	Strong   bool     // lock and read on quorums, whatever the store setting
	Costly   bool     // its updates are worth stopping, so the leader should hear at once who holds it
	Traced   bool     // it repeats work that was lost, so the worker must name each update before it runs it
	// Unrivalled says that nothing runs beside it, so its record need not list its reads.
	Unrivalled bool

	Contributions []byte // to close or merge

	EditSeq   uint64               // the record that last changed the graph
	EditTask  locks.TaskID         // whose record that is, if the scheduler has seen it
	Changes   []certifier.Queued   // to edit
	Unsettled *certifier.Unsettled // to settle
	Names     []string             // to read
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
	dst = locks.AppendTaskID(dst, m.ID)
	dst = codec.AppendUint(dst, m.Kind)
	dst = codec.AppendUint(dst, m.Phase)
	dst = codec.AppendUint(dst, m.Round)
	dst = codec.AppendUint(dst, m.RoundStartSeq)
	dst = codec.AppendUint(dst, m.MinSeq)
	dst = m.Lens.Append(dst)
	dst = codec.AppendRuns(dst, m.Vertices)
	dst = codec.AppendDeltas(dst, m.Rivals)
	dst = codec.AppendBool(dst, m.Strong)
	dst = codec.AppendBool(dst, m.Costly)
	dst = codec.AppendBool(dst, m.Traced)
	dst = codec.AppendBool(dst, m.Unrivalled)
	dst = codec.AppendBytes(dst, m.Contributions)
	dst = codec.AppendUint(dst, m.EditSeq)
	dst = locks.AppendTaskID(dst, m.EditTask)
	dst = certifier.AppendQueued(dst, m.Changes)
	dst = certifier.AppendUnsettled(dst, m.Unsettled)
	return appendNames(dst, m.Names)
}

func (m *Task) readFrom(r *codec.Reader) {
	*m = Task{
		ID: locks.ReadTaskID(r), Kind: certifier.Kind(r.Below(math.MaxUint8)),
		Phase: r.Size(), Round: r.Size(), RoundStartSeq: r.Uint(), MinSeq: r.Uint(), Lens: cells.ReadLens(r),
		Vertices: r.Runs(nil), Rivals: r.Deltas(), Strong: r.Bool(), Costly: r.Bool(), Traced: r.Bool(), Unrivalled: r.Bool(),
		Contributions: r.Bytes(), EditSeq: r.Uint(), EditTask: locks.ReadTaskID(r),
		Changes: certifier.ReadQueued(r), Unsettled: certifier.ReadUnsettled(r), Names: readNames(r),
	}
	r.Require(m.Kind != certifier.KindEdit || len(m.Changes) > 0)
	r.Require(m.Kind != certifier.KindSettled || m.Unsettled != nil)
	for i := 1; i < len(m.Vertices); i++ {
		r.Require(m.Vertices[i-1] < m.Vertices[i])
	}
}

// WorkerBeat tells the leader that a worker lives, and renews its tasks' leases.
type WorkerBeat struct {
	Capacity  int // how many tasks it holds at once
	Tasks     []locks.TaskID
	Waiting   string
	Malformed uint64
	Process   string // its host and process, for people
}

func (m *WorkerBeat) appendTo(dst []byte) []byte {
	dst = codec.AppendList(codec.AppendUint(dst, m.Capacity), m.Tasks, locks.AppendTaskID)
	dst = codec.AppendUint(codec.AppendBytes(dst, m.Waiting), m.Malformed)
	return codec.AppendBytes(dst, m.Process)
}

func (m *WorkerBeat) readFrom(r *codec.Reader) {
	*m = WorkerBeat{Capacity: r.Size(), Tasks: codec.List(r, locks.ReadTaskID), Waiting: r.Text(), Malformed: r.Uint(), Process: r.Text()}
}

// Running names the part of the program that a traced task runs next. With no name, it runs none.
type Running struct {
	Task locks.TaskID
	Name string
}

func (m *Running) appendTo(dst []byte) []byte {
	return codec.AppendBytes(locks.AppendTaskID(dst, m.Task), m.Name)
}

func (m *Running) readFrom(r *codec.Reader) { *m = Running{Task: locks.ReadTaskID(r), Name: r.Text()} }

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

// ReplicaBeat tells the leader how far a replica has come.
type ReplicaBeat struct {
	Process   uint64
	Applied   uint64
	Locks     int
	Malformed uint64
}

func (m *ReplicaBeat) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(dst, m.Process)
	dst = codec.AppendUint(dst, m.Applied)
	dst = codec.AppendUint(dst, m.Locks)
	return codec.AppendUint(dst, m.Malformed)
}

func (m *ReplicaBeat) readFrom(r *codec.Reader) {
	*m = ReplicaBeat{Process: r.Uint(), Applied: r.Uint(), Locks: r.Size(), Malformed: r.Uint()}
}

// LeadBeat tells the standbys that the leader lives.
type LeadBeat struct{ Epoch uint64 }

func (m *LeadBeat) appendTo(dst []byte) []byte { return codec.AppendUint(dst, m.Epoch) }
func (m *LeadBeat) readFrom(r *codec.Reader)   { m.Epoch = r.Uint() }
