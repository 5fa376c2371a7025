package certifier

import (
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Updates are what a task did, with one list for each kind of effect, so that
// recording, coding and judging them are tight loops over arrays.
type Updates struct {
	Vertices []uint32 // in the order in which they ran
	// Ends says where each update's share of the lists ends. A task that commits whole has none.
	Ends []End
	// RanOn counts the further updates of a task that commits whole. A replay finds their vertices again.
	RanOn int

	// UnlistedReads counts those of a task that expected no rival, and so has no Reads. It may have read any cell.
	UnlistedReads int

	Reads         []uint32 // cells; one that is written counts as read
	Writes        Writes
	Texts         []Text
	Signals       []uint32
	Priorities    []int32 // of the first signals; those of the rest are zero
	TotalOps      []TotalOp
	Contributions []byte // to aggregators; opaque here, and joined by concatenation

	Doomed  []uint32 // the indexes of updates that did not run, since a violation was reported first
	Failure string   // the last update's error, which fails the job only if that update commits

	// readVersions replace the task's one position in a record of format 1, where each read had its own.
	readVersions []uint64
}

// End holds the lengths of the lists after an update.
type End struct{ Reads, Writes, Signals, TotalOps, Contributions uint32 }

// Writes are new values for cells.
type Writes struct {
	Cells  []uint32
	values []byte
	ends   []uint32
}

// Add copies a value in. It replaces the last write if that is to the same cell and at least at index from.
func (w *Writes) Add(cell uint32, value []byte, from int) {
	if last := len(w.Cells) - 1; last >= from && w.Cells[last] == cell {
		w.truncate(last)
	}
	w.Cells = append(w.Cells, cell)
	w.values = append(w.values, value...)
	w.ends = append(w.ends, uint32(len(w.values)))
}

// Value returns the value of write i.
func (w *Writes) Value(i int) []byte { return w.values[w.start(i):w.ends[i]] }

func (w *Writes) start(i int) uint32 {
	if i == 0 {
		return 0
	}
	return w.ends[i-1]
}

func (w *Writes) truncate(length int) {
	w.values = w.values[:w.start(length)]
	w.Cells = w.Cells[:length]
	w.ends = w.ends[:length]
}

// Text is a written value as predicates see it. Only vertices that a predicate names
// have one. It travels with the write because replicas do not have the program.
type Text struct {
	Write uint32 // an index
	Text  string
}

// TotalOp adds to a shared total, or reads it.
type TotalOp struct {
	Key uint32
	// Step is Addition, or else what the total was rounded to a multiple of; zero for an exact read.
	Step  float64
	Value float64 // what was added, or seen
}

// Addition is the step of an operation that adds.
const Addition = -1

// Coarsen rounds a total as a read with that step sees it.
func Coarsen(total, step float64) float64 {
	if step == 0 {
		return total
	}
	return math.Round(total/step) * step
}

// End returns the lengths of the lists now.
func (u *Updates) End() End {
	return End{
		Reads: uint32(len(u.Reads)), Writes: uint32(len(u.Writes.Cells)), Signals: uint32(len(u.Signals)),
		TotalOps: uint32(len(u.TotalOps)), Contributions: uint32(len(u.Contributions)),
	}
}

// Span returns where update i's share of the lists starts and ends.
func (u *Updates) Span(i int) (from, to End) {
	if i > 0 {
		from = u.Ends[i-1]
	}
	return from, u.Ends[i]
}

// Truncate forgets the effects that were added after the lists had these lengths.
func (u *Updates) Truncate(to End) {
	u.Reads = u.Reads[:to.Reads]
	u.Writes.truncate(int(to.Writes))
	u.Texts = slices.DeleteFunc(u.Texts, func(t Text) bool { return t.Write >= to.Writes })
	u.Signals = u.Signals[:to.Signals]
	u.Priorities = u.Priorities[:min(len(u.Priorities), int(to.Signals))]
	u.TotalOps = u.TotalOps[:to.TotalOps]
	u.Contributions = u.Contributions[:to.Contributions]
}

// Reset forgets everything, and keeps the memory.
func (u *Updates) Reset() {
	u.Truncate(End{})
	u.Vertices = u.Vertices[:0]
	u.Ends = u.Ends[:0]
	u.RanOn = 0
	u.UnlistedReads = 0
	u.Doomed = nil
	u.Failure = ""
	u.readVersions = nil
}

// Signal asks for a vertex to be updated again.
func (u *Updates) Signal(vertex uint32, priority int32) {
	if priority != 0 {
		u.Priorities = append(u.Priorities, make([]int32, len(u.Signals)-len(u.Priorities))...)
		u.Priorities = append(u.Priorities, priority)
	}
	u.Signals = append(u.Signals, vertex)
}

// Priority returns that of signal i.
func (u *Updates) Priority(i int) int32 {
	if i < len(u.Priorities) {
		return u.Priorities[i]
	}
	return 0
}

// ReadVersion returns the position at which read i was made, if it had one of its own.
func (u *Updates) ReadVersion(i int) (version uint64, own bool) {
	if u.readVersions == nil {
		return 0, false
	}
	return u.readVersions[i], true
}

// Size returns about how many bytes the updates take in a record.
func (u *Updates) Size() int {
	const word, totalOp, end = 4, 20, 5
	runs := codec.RunsSize(u.Vertices) + codec.RunsSize(u.Writes.Cells) + codec.RunsSize(u.Signals)
	words := len(u.Reads) + len(u.Priorities)
	return runs + word*words + end*len(u.Ends) + totalOp*len(u.TotalOps) + len(u.Writes.values) + len(u.Contributions)
}
