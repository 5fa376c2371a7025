package worker

import (
	"errors"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// attempt is a task in a worker's hands.
type attempt struct {
	*Worker
	task    *wire.Task
	fiber   *node.Fiber
	graph   *blocks.Graph
	session *store.Session
	pace    pacer
	record  certifier.Record
	doomed  []uint32 // sorted

	updating *program.Frame // of a task of vertices, once it runs
}

// perform takes a task from its pull to its journal record. The leader does the
// rest: it judges the record, and feeds the commits and lock releases to the replicas.
func (w *Worker) perform(f *node.Fiber, task *wire.Task) ([]byte, error) {
	w.keepOwnEdit(task)
	a := w.begin(f, task)
	defer a.end()
	var err error
	switch task.Kind {
	case certifier.KindTask:
		err = a.update()
	case certifier.KindBarrier:
		err = a.barrier()
	case certifier.KindEdit:
		err = a.edit()
	case certifier.KindSettled:
		err = a.settle()
	case wire.KindRead:
		err = a.getValues()
	default:
		a.total()
	}
	if err != nil && !errors.Is(err, store.ErrTaskEnded) {
		w.noteWait(err)
	}
	if err != nil || task.Kind == wire.KindRead {
		return nil, err
	}
	return a.record.Append(nil), nil
}

func (w *Worker) begin(f *node.Fiber, task *wire.Task) *attempt {
	quorum := w.spec.Settings.Store
	if task.Strong {
		quorum = quorum.Strengthened()
	}
	a := &attempt{Worker: w, task: task, fiber: f}
	a.pace.attempt = a
	a.graph = blocks.NewGraph(w.memory.Directory, w.memory.Budget/2, a.block)
	a.session = w.store.Session(f, quorum, task.MinSeq, task.RoundStartSeq)
	a.record = certifier.Record{Kind: task.Kind, Task: task.ID, RoundStartSeq: task.RoundStartSeq, Worker: w.self.ID, Region: w.region}
	a.record.Times.Pulled = w.env.Now().UnixNano()
	if last := len(w.spareLists) - 1; last >= 0 {
		a.record.Updates = w.spareLists[last]
		w.spareLists = w.spareLists[:last]
	}
	w.attempts = append(w.attempts, a)
	return a
}

func (a *attempt) end() {
	a.record.Reset()
	a.spareLists = append(a.spareLists, a.record.Updates)
	a.attempts = slices.DeleteFunc(a.attempts, func(other *attempt) bool { return other == a })
}

// update is the life of a task of vertices: lock, read, run.
func (a *attempt) update() error {
	a.prefetchFor(a.task.Vertices)
	winners, err := a.lock()
	if err != nil || len(winners) == 0 {
		return err
	}
	state, err := a.read(winners)
	if err != nil {
		return err
	}
	frame := a.newFrame(state)
	err = frame.Run(a.program, winners, &a.pace)
	a.noteRan()
	if errors.Is(err, store.ErrMovedOn) && frame.Tracks {
		// The updates before it stand. As a loser the vertex runs alone in the end, where nothing moves on.
		a.record.Losers = append(a.record.Losers, frame.Vertex)
		return nil
	}
	return err
}

// lock claims each edge whose far end may be running in another task, and returns the vertices that won all of theirs.
func (a *attempt) lock() (winners []uint32, err error) {
	task := a.task
	if len(task.Rivals) == 0 {
		return task.Vertices, nil
	}
	if err := a.readEdits(); err != nil {
		return nil, err
	}
	var claims []locks.Claim
	var arcs blocks.Arcs
	for _, vertex := range task.Vertices {
		arcs.Load(a.graph.Block(vertex), vertex)
		for _, far := range arcs.Targets {
			if task.Rivals.Has(far) {
				claims = append(claims, locks.Claim{Own: vertex, Rival: far})
			}
		}
	}
	losers, err := locks.Acquire(a.session, task.ID, claims)
	if err != nil {
		return nil, err
	}
	a.record.Losers = losers
	winners = task.Vertices[:0] // the task has no other use for them
	for _, vertex := range task.Vertices {
		if len(losers) > 0 && losers[0] == vertex { // both are sorted
			losers = losers[1:]
		} else {
			winners = append(winners, vertex)
		}
	}
	return winners, nil
}

func (a *attempt) newFrame(state *cells.Draft) *program.Frame {
	a.graph = a.graph.Changed(state)
	frame := &program.Frame{
		Spec: a.spec, Graph: a.graph, Cells: state, Phase: a.task.Phase, Round: a.task.Round,
		Out: &a.record.Updates, Input: a.wholeInput, Unrivalled: a.task.Unrivalled,
	}
	state.Fetch = a.fetcher(frame)
	if a.task.Kind == certifier.KindTask {
		a.updating = frame
	}
	if a.task.Traced {
		frame.Trace = func(vertex string) { a.trace(updateName(vertex)) }
	}
	a.pace.start()
	return frame
}

func (a *attempt) noteRan() {
	a.pace.stop()
	a.record.Times.Computed = a.pace.computed
	a.record.Times.Ran = a.env.Now().UnixNano()
}

// barrier runs the program's step between two phases.
func (a *attempt) barrier() error {
	state, err := a.read(nil)
	if err != nil {
		return err
	}
	err = a.newFrame(state).RunBarrier(a.program)
	a.noteRan()
	a.record.Lens = state.Lens
	return err
}

// total closes a round or merges its contributions, which falls to a worker because only workers have the program.
func (a *attempt) total() {
	var err error
	task := a.task
	record := &a.record
	a.compute()
	defer a.rest()
	if task.Kind == certifier.KindClose {
		record.Totals, record.Stop, err = a.program.Close(task.Round, task.Contributions)
	} else {
		record.ReadAt = task.MinSeq
		record.Merged = len(task.Contributions)
		record.Totals, err = a.program.Merge(task.Contributions)
	}
	if err != nil {
		record.Failure = err.Error()
	}
}
