package wire

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// Parcel carries pages of cells. Between the nodes of one process it carries only
// their position, and a ticket for them.
type Parcel struct {
	Delta           *cells.Delta
	Process, Ticket uint64
}

func (p Parcel) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(dst, p.Process)
	dst = codec.AppendUint(dst, p.Ticket)
	return p.Delta.Append(dst)
}

func readParcel(r *codec.Reader) Parcel {
	return Parcel{Process: r.Uint(), Ticket: r.Uint(), Delta: cells.ReadDelta(r)}
}

// OpenTasks lists the tasks that a scheduler has issued and not yet seen end.
type OpenTasks struct {
	Issued locks.TaskID // the latest task
	Open   []uint64     // the numbers of those in flight, sorted
	// OldestRead is the earliest position that one of them may read at.
	OldestRead uint64
}

// Ended reports whether a task has had its verdict or was given up on, so that its locks are free.
func (t OpenTasks) Ended(task locks.TaskID) bool {
	_, open := slices.BinarySearch(t.Open, task.Number)
	return task.Compare(t.Issued) <= 0 && (task.Epoch < t.Issued.Epoch || !open)
}

// Feed takes a replica that has applied the journal through From on to the parcel's position.
// Its pages and lock releases are one step, and to repeat it changes nothing.
type Feed struct {
	LastRestoreSeq uint64
	From           uint64
	Tasks          OpenTasks
	// Shown are the steps by which the watched vertices changed, whichever partition has them.
	Shown [][]certifier.Watched
	// TooLarge says that the pages were left out, and that the replica must catch up.
	TooLarge bool
	Parcel   Parcel
}

// To returns the record that the feed reaches.
func (m *Feed) To() uint64 { return m.Parcel.Delta.Seq }

func (m *Feed) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(dst, m.LastRestoreSeq)
	dst = codec.AppendUint(dst, m.From)
	dst = locks.AppendTaskID(dst, m.Tasks.Issued)
	dst = codec.AppendList(dst, m.Tasks.Open, codec.AppendUint[uint64])
	dst = codec.AppendUint(dst, m.Tasks.OldestRead)
	dst = codec.AppendList(dst, m.Shown, certifier.AppendWatched)
	dst = codec.AppendBool(dst, m.TooLarge)
	return m.Parcel.appendTo(dst)
}

func (m *Feed) readFrom(r *codec.Reader) {
	m.LastRestoreSeq = r.Uint()
	m.From = r.Uint()
	m.Tasks = OpenTasks{Issued: locks.ReadTaskID(r), Open: codec.List(r, (*codec.Reader).Uint), OldestRead: r.Uint()}
	m.Shown = codec.List(r, certifier.ReadWatched)
	m.TooLarge = r.Bool()
	m.Parcel = readParcel(r)
}

// CatchUp asks the leader for a replica's pages of at least some version.
type CatchUp struct {
	LastRestoreSeq uint64
	MinVersion     uint64
	Process        uint64
	// NextPage, if not zero, asks for more of the state after record At, from that page on.
	NextPage uint32
	At       uint64
}

func (m *CatchUp) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(dst, m.LastRestoreSeq)
	dst = codec.AppendUint(dst, m.MinVersion)
	dst = codec.AppendUint(dst, m.Process)
	dst = codec.AppendUint(dst, m.NextPage)
	return codec.AppendUint(dst, m.At)
}

func (m *CatchUp) readFrom(r *codec.Reader) {
	*m = CatchUp{LastRestoreSeq: r.Uint(), MinVersion: r.Uint(), Process: r.Uint(), NextPage: r.Uint32(), At: r.Uint()}
}

// Refill answers a CatchUp. All refills from a first one on are of the same state.
type Refill struct {
	Asked    CatchUp
	First    bool
	NextPage uint32 // zero in the last
	// Of a first refill: all the watched vertices, the record through which the monitors have
	// checked the job for good, and whether any update has committed since.
	Watched   []certifier.Watched
	Checked   uint64
	Committed bool
	Parcel    Parcel
}

func (m *Refill) appendTo(dst []byte) []byte {
	dst = m.Asked.appendTo(dst)
	dst = codec.AppendBool(dst, m.First)
	dst = codec.AppendUint(dst, m.NextPage)
	dst = certifier.AppendWatched(dst, m.Watched)
	dst = codec.AppendUint(dst, m.Checked)
	dst = codec.AppendBool(dst, m.Committed)
	return m.Parcel.appendTo(dst)
}

func (m *Refill) readFrom(r *codec.Reader) {
	m.Asked.readFrom(r)
	m.First = r.Bool()
	m.NextPage = r.Uint32()
	m.Watched = certifier.ReadWatched(r)
	m.Checked = r.Uint()
	m.Committed = r.Bool()
	m.Parcel = readParcel(r)
}
