package program

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// A Pacer decides how far a task goes.
type Pacer interface {
	// Enough is asked after each update whether the task should end with so many.
	Enough(updates int) bool
	// Doomed reports whether a vertex's update is bound to abort, and so need not run.
	Doomed(vertex uint32) bool
}

// Run updates vertices in order, and goes on to those that they signal if the program runs
// on. What they did is then in f.Out, and so is the program's failure. An error is the
// cause for which the update of f.Vertex was abandoned; the updates before it stand.
func (f *Frame) Run(p Program, vertices []uint32, pacer Pacer) error {
	if f.Spec.RunsOn() {
		from, below := f.Spec.PartOf(vertices[0])
		f.queue = newRunQueue(from, below, f.Cells.Lens[cells.Values], vertices)
	}
	defer f.release()
	updater := f.Begin(p)
	f.guard(func() error { return f.runAll(updater, vertices, pacer) })
	if !f.Tracks {
		f.endWhole(updater)
	}
	return f.abandoned
}

// Begin readies the frame for the updates of a task.
func (f *Frame) Begin(p Program) Updater {
	f.Tracks = !f.Spec.Synchronous && !f.Alone
	f.defers = f.Spec.Synchronous && !f.Alone && !f.Spec.RunsOn()
	f.Cells.Address()
	return p.Updater(f)
}

// RunOne runs a tracked update as the one at an index of its task.
func (f *Frame) RunOne(updater Updater, vertex uint32, index int) {
	f.Index = index
	f.guard(func() error { return f.update(updater, vertex, true) })
}

// RunBarrier asks the program for its next phase.
func (f *Frame) RunBarrier(p Program) error {
	f.Alone = true
	defer f.release()
	updater := f.Begin(p)
	if err := Guard(updater.NextPhase); err != nil {
		f.Out.Failure = fmt.Sprintf("the end of phase %d: %v", f.Phase, err)
	}
	f.endWhole(updater)
	return f.abandoned
}

func (f *Frame) runAll(updater Updater, vertices []uint32, pacer Pacer) error {
	// A second task for the part would start from the round before, and so could undo this one's work.
	mustFinish := f.queue != nil && !f.Tracks
	enough := false
	for _, vertex := range vertices {
		if f.Tracks && pacer.Doomed(vertex) {
			f.skip(vertex)
			continue
		}
		if err := f.update(updater, vertex, true); err != nil {
			return err
		}
		enough = pacer.Enough(f.Index)
		if enough && !mustFinish {
			return nil
		}
	}
	for f.queue != nil && f.queue.due.Len() > 0 && !enough {
		if err := f.update(updater, f.queue.pop(), f.Tracks); err != nil {
			return err
		}
		enough = pacer.Enough(f.Index)
	}
	return nil
}

// update runs the program once. A task that commits whole lists only the vertices that it began with.
func (f *Frame) update(updater Updater, vertex uint32, listed bool) error {
	out := f.Out
	f.Vertex = vertex
	if listed {
		out.Vertices = append(out.Vertices, vertex)
	} else {
		out.RanOn++
	}
	if f.queue != nil {
		f.queue.serve(vertex)
	}
	if f.Tracks {
		f.start = out.End()
		f.noteRead(vertex)
	} else {
		f.start.Writes = uint32(len(out.Writes.Cells))
	}

	f.Block = f.Graph.Block(vertex)
	if f.Trace != nil {
		f.Trace(f.Block.Name(vertex))
	}
	if err := updater.Update(); err != nil {
		return err
	}
	if f.abandoned != nil {
		return errAbandoned
	}

	if f.Tracks {
		f.recordWrites()
		f.addTexts(updater, int(f.start.Writes))
		out.Ends = append(out.Ends, out.End())
	}
	f.Index++
	return nil
}

func (f *Frame) skip(vertex uint32) {
	f.Out.Doomed = append(f.Out.Doomed, uint32(len(f.Out.Vertices)))
	f.Out.Vertices = append(f.Out.Vertices, vertex)
	f.Out.Ends = append(f.Out.Ends, f.Out.End())
	f.Index++
}

// guard runs updates, and deals with the one that does not end well.
func (f *Frame) guard(updates func() error) {
	err := Guard(updates)
	out := f.Out
	switch {
	case err == nil:
	case f.abandoned != nil && f.Tracks:
		out.Truncate(f.start)
		out.Vertices = out.Vertices[:len(out.Ends)]
	case f.abandoned == nil:
		out.Failure = fmt.Sprintf("vertex %q: %v", f.Graph.Name(f.Vertex), err)
		if f.Tracks {
			out.Ends = append(out.Ends, out.End()) // its reads decide whether the failure counts
		}
	}
}

// endWhole records what a task that commits whole has come to.
func (f *Frame) endWhole(updater Updater) {
	out := f.Out
	if out.Failure != "" || f.abandoned != nil {
		return
	}
	for cell, value := range f.Cells.Changes() {
		out.Writes.Add(cell, value, len(out.Writes.Cells))
	}
	if f.queue != nil {
		out.Signals = f.queue.due.Members(out.Signals)
	}
	err := Guard(func() (err error) {
		f.addTexts(updater, 0)
		out.Contributions, err = updater.Merged()
		return err
	})
	if err != nil {
		out.Failure = "the end of a task: " + err.Error()
	}
}

// addTexts writes out the values that predicates name, from some write on, since replicas could not decode them.
func (f *Frame) addTexts(updater Updater, from int) {
	if len(f.Spec.Watched) == 0 {
		return
	}
	writes := &f.Out.Writes
	for i := from; i < len(writes.Cells); i++ {
		if f.Spec.Watches(writes.Cells[i]) {
			f.Out.Texts = append(f.Out.Texts, certifier.Text{Write: uint32(i), Text: updater.Text(writes.Value(i))})
		}
	}
}
