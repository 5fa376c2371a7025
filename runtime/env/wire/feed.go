package wire

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// Changes are new values for some slots: cell i of Values belongs to Slots[i].
type Changes struct {
	Slots  []uint32
	Values *cells.Table
	// Watched are the vertices that predicates name, whichever partition has them: in a
	// feed those that it changes, and in a page all.
	Watched []certifier.Watched
}

// ChangesOf gathers some slots' cells, to be encoded before the table next changes.
func ChangesOf(table *cells.Table, slots []uint32) Changes {
	values := &cells.Table{}
	values.Gather(table, slots)
	return Changes{Slots: slots, Values: values}
}

func (c Changes) appendTo(dst []byte) []byte {
	return codec.AppendList(c.Values.Append(codec.AppendDeltas(dst, c.Slots)), c.Watched, certifier.AppendWatched)
}

func readChanges(r *codec.Reader) Changes {
	c := Changes{Slots: r.Deltas(), Values: cells.Read(r), Watched: codec.List(r, certifier.ReadWatched)}
	r.Require(len(c.Slots) == c.Values.Len())
	return c
}

// Flights lists the tasks that a coordinator has issued and not yet seen end.
type Flights struct {
	Issued locks.TaskID // the latest task
	Open   []uint64     // the numbers of those in flight, sorted
}

// Ended reports whether a task has had its verdict or was given up on, so that its locks are free.
func (f Flights) Ended(task locks.TaskID) bool {
	_, open := slices.BinarySearch(f.Open, task.Number)
	return task.Compare(f.Issued) <= 0 && (task.Epoch < f.Issued.Epoch || !open)
}

// Feed takes a replica that has applied the journal through From on to To. Its writes
// and lock releases are one step, and to repeat it changes nothing.
type Feed struct {
	LastRestoreSeq uint64
	From, To       uint64
	Flights        Flights
	Changes        Changes
}

func (m *Feed) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(codec.AppendUint(codec.AppendUint(dst, m.LastRestoreSeq), m.From), m.To)
	dst = codec.AppendList(locks.AppendTaskID(dst, m.Flights.Issued), m.Flights.Open, codec.AppendUint[uint64])
	return m.Changes.appendTo(dst)
}

func (m *Feed) readFrom(r *codec.Reader) {
	*m = Feed{
		LastRestoreSeq: r.Uint(), From: r.Uint(), To: r.Uint(),
		Flights: Flights{Issued: locks.ReadTaskID(r), Open: codec.List(r, (*codec.Reader).Uint)},
		Changes: readChanges(r),
	}
}

// CatchUp asks the coordinator for a replica's cells of at least some version, from a slot on.
type CatchUp struct {
	LastRestoreSeq uint64
	MinVersion     uint64
	Slot           uint32
}

func (m *CatchUp) appendTo(dst []byte) []byte {
	return codec.AppendUint(codec.AppendUint(codec.AppendUint(dst, m.LastRestoreSeq), m.MinVersion), m.Slot)
}

func (m *CatchUp) readFrom(r *codec.Reader) {
	*m = CatchUp{LastRestoreSeq: r.Uint(), MinVersion: r.Uint(), Slot: r.Uint32()}
}

// Page answers a CatchUp with the cells below slot Next, as they stood after record Seq.
type Page struct {
	Asked   CatchUp
	Seq     uint64
	Next    uint32
	Changes Changes
}

func (m *Page) appendTo(dst []byte) []byte {
	return m.Changes.appendTo(codec.AppendUint(codec.AppendUint(m.Asked.appendTo(dst), m.Seq), m.Next))
}

func (m *Page) readFrom(r *codec.Reader) {
	m.Asked.readFrom(r)
	m.Seq, m.Next, m.Changes = r.Uint(), r.Uint32(), readChanges(r)
}
