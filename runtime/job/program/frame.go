package program

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Frame is all that a task's updates can see, and all that they leave behind.
type Frame struct {
	Spec  *job.Spec
	Graph *blocks.Graph
	// Cells are one state of the job, with the task's own writes on top where later updates may see them.
	Cells        *cells.Draft
	Phase, Round int
	Out          *certifier.Updates
	// Input gives the job's whole graph. Only a program's Format may need it.
	Input func() (*Outcome, error)
	// Strict spends time on finding a program's mistakes. It keeps each update's contributions apart, too.
	Strict bool
	// Trace, if set, is told each vertex's name before its update.
	Trace func(vertex string)

	Vertex uint32        // that is being updated
	Block  *blocks.Block // that holds it
	Index  int           // of the update in its task
	// Tracks is set if each update has its own verdict, and so must name what it reads.
	Tracks bool
	// Unrivalled says that no other task should commit meanwhile, so reads are only counted.
	Unrivalled bool
	// Alone is set in a barrier, which nothing runs beside.
	Alone bool

	defers    bool          // writes stay unseen until the round ends
	start     certifier.End // of the running update's effects
	written   []uint32      // by the running update, if it is tracked
	queue     *runQueue     // if the task runs on
	signalled *cells.Set    // by a task that commits whole
	abandoned error
}

// Glimpse tells another goroutine which update runs. It reads single words that may be changing, since
// a lock or an atomic would cost every update. So only an answer that has stayed the same can be trusted.
//
//go:norace
//go:noinline
func (f *Frame) Glimpse() (index int, vertex string) {
	block := f.Block
	position := f.Vertex
	if block != nil && block.Has(position) {
		vertex = block.Name(position)
	}
	return f.Index, vertex
}

// Read returns a value that holds until the next Write.
func (f *Frame) Read(cell uint32) []byte {
	f.NoteRead(cell)
	return f.Cells.Value(cell)
}

// NoteRead makes the update's verdict depend on a cell. It always depends on its own vertex.
func (f *Frame) NoteRead(cell uint32) {
	if f.Tracks && cell != f.Vertex {
		f.noteRead(cell)
	}
}

func (f *Frame) noteRead(cell uint32) {
	if f.Unrivalled {
		f.Out.UnlistedReads++
	} else {
		f.Out.Reads = append(f.Out.Reads, cell)
	}
}

// NoteReads is NoteRead for many cells.
func (f *Frame) NoteReads(cells []uint32) {
	switch {
	case !f.Tracks:
	case f.Unrivalled:
		f.Out.UnlistedReads += len(cells)
	default:
		f.Out.Reads = append(f.Out.Reads, cells...)
	}
}

// Write copies a value. It counts as a read too, so that writes of one cell never overtake each other.
func (f *Frame) Write(cell uint32, value []byte) {
	if f.defers {
		f.Out.Writes.Add(cell, value, int(f.start.Writes))
		return
	}
	f.Cells.Set(cell, value)
	if f.Tracks {
		f.NoteRead(cell)
		f.written = append(f.written, cell)
	}
}

// Signal asks for a vertex to be updated again.
func (f *Frame) Signal(vertex uint32, priority int32) {
	// A task that commits whole and runs on records only the signals that it leaves unserved.
	if f.queue != nil && f.queue.push(vertex, priority) && !f.Tracks {
		return
	}
	if !f.Tracks && priority == 0 && f.repeats(vertex) {
		return
	}
	if !f.Tracks && priority != 0 && f.queue != nil && !f.queue.outranks(signalOf(vertex, priority)) {
		return
	}
	f.Out.Signal(vertex, priority)
}

// repeats keeps a record from naming a vertex once for each of its edges.
func (f *Frame) repeats(vertex uint32) bool {
	if vertex == f.Vertex && f.signalled == nil {
		return false // many programs signal only themselves, and need no set
	}
	if f.signalled == nil {
		f.signalled = cells.BorrowSet(f.Cells.Lens[cells.Values])
	}
	repeated := f.signalled.Has(vertex)
	f.signalled.Add(vertex)
	return repeated
}

// release follows a task's last update.
func (f *Frame) release() {
	f.signalled.Release()
	f.signalled = nil
	if f.queue != nil {
		f.queue.due.Release()
		f.queue.inLine.Release()
		f.queue = nil
	}
}

// Total reads a shared total, rounded to a multiple of step unless that is zero.
func (f *Frame) Total(key uint32, step float64) float64 {
	seen := certifier.Coarsen(f.Cells.Total(key), step)
	if f.Tracks {
		f.Out.TotalOps = append(f.Out.TotalOps, certifier.TotalOp{Key: key, Step: step, Value: seen})
	}
	return seen
}

// AddToTotal is no read: the certifier adds to whatever the total is by then.
func (f *Frame) AddToTotal(key uint32, amount float64) {
	f.Cells.SetTotal(key, f.Cells.Total(key)+amount)
	if f.Tracks {
		f.Out.TotalOps = append(f.Out.TotalOps, certifier.TotalOp{Key: key, Step: certifier.Addition, Value: amount})
	}
}

// Abandon ends the task from inside an update, which leaves nothing behind. It does not return.
func (f *Frame) Abandon(cause error) {
	f.abandoned = cause // in case the program recovers the panic
	panic(abandonment{})
}

// recordWrites lists each cell that a tracked update wrote, with its last value.
func (f *Frame) recordWrites() {
	if len(f.written) > 1 {
		slices.Sort(f.written)
		f.written = slices.Compact(f.written)
	}
	for _, cell := range f.written {
		f.Out.Writes.Add(cell, f.Cells.Value(cell), int(f.start.Writes))
	}
	f.written = f.written[:0]
}

// EdgeCells calls visit with the cell of each edge of a vertex.
func EdgeCells(vertex uint32, arcs *blocks.Arcs, visit func(cell uint32)) {
	if !arcs.HasEdgeData() {
		return
	}
	for i := range arcs.Targets {
		for _, direction := range [...]byte{blocks.Out, blocks.In} {
			if arcs.Direction(i)&direction != 0 {
				visit(cells.EdgeData.At(arcs.EdgeCell(vertex, i, direction)))
			}
		}
	}
}
