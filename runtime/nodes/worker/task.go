package worker

import (
	"errors"
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// attempt is a task in a worker's hands.
type attempt struct {
	*Worker
	task    *wire.Task
	fiber   *node.Fiber
	graph   *blockView
	session *store.Session
	memory  *workspace
	record  certifier.Record
	doomed  []uint32 // sorted
}

// perform takes a task from its pull to its journal record. The monitor does the
// rest: it judges the record, and feeds the commits and lock releases to the replicas.
func (w *Worker) perform(f *node.Fiber, task *wire.Task) ([]byte, error) {
	if task.Close {
		return w.closeRound(task), nil
	}
	a := w.begin(f, task)
	defer a.end()

	winners, err := a.lock()
	if err != nil {
		return nil, a.explain(err)
	}
	if err := a.read(winners); err != nil {
		return nil, a.explain(err)
	}
	return a.run(winners), nil
}

func (w *Worker) begin(f *node.Fiber, task *wire.Task) *attempt {
	quorum := w.spec.Settings.Store
	if task.Strong {
		quorum = quorum.Strengthened()
	}
	a := &attempt{
		Worker: w, task: task, fiber: f, graph: w.blocks.view(f), session: w.store.Session(f, quorum, task.MinSeq),
		record: certifier.Record{Kind: certifier.KindTask, Task: task.ID, RoundStartSeq: task.RoundStartSeq, Worker: w.self.ID, Region: w.region},
	}
	if idle := len(w.workspaces); idle > 0 {
		a.memory, w.workspaces = w.workspaces[idle-1], w.workspaces[:idle-1]
	} else {
		a.memory = &workspace{synchronous: w.spec.Synchronous}
	}
	w.attempts, a.record.Times.Pulled = append(w.attempts, a), w.env.Now().UnixNano()
	a.graph.load(task.Vertices)
	return a
}

func (a *attempt) end() {
	a.workspaces = append(a.workspaces, a.memory)
	a.attempts = slices.DeleteFunc(a.attempts, func(other *attempt) bool { return other == a })
}

func (a *attempt) explain(err error) error {
	if !errors.Is(err, store.ErrTaskEnded) {
		a.reportWait(err)
	}
	return err
}

// lock claims each edge whose far end may be running in another task, and returns the vertices that won all of theirs.
func (a *attempt) lock() (winners []uint32, err error) {
	task := a.task
	if len(task.Rivals) == 0 {
		return task.Vertices, nil
	}
	var claims []locks.Claim
	for _, vertex := range task.Vertices {
		for _, far := range a.graph.Block(vertex).Arcs(vertex).Targets {
			if task.Rivals.Has(far) {
				claims = append(claims, locks.Claim{Own: vertex, Rival: far})
			}
		}
	}
	if a.record.Losers, err = locks.Acquire(a.session, task.ID, claims); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(task.Vertices, func(vertex uint32) bool { return contains(a.record.Losers, vertex) }), nil
}

func contains(sorted []uint32, vertex uint32) bool {
	if len(sorted) == 0 || vertex < sorted[0] || vertex > sorted[len(sorted)-1] {
		return false
	}
	_, found := slices.BinarySearch(sorted, vertex)
	return found
}

// read fetches every cell that the vertices may touch, in one batch.
func (a *attempt) read(vertices []uint32) error {
	a.record.Times.Locked = a.env.Now().UnixNano()
	if len(vertices) == 0 {
		return nil
	}
	visits := len(vertices)
	for _, vertex := range vertices {
		arcs := a.graph.Block(vertex).Arcs(vertex)
		if visits += len(arcs.Targets); arcs.HasEdgeData() {
			visits += 2 * len(arcs.Targets)
		}
	}
	a.memory.reset(visits, a.spec.Slots)
	for _, vertex := range vertices {
		a.memory.include(vertex)
		arcs := a.graph.Block(vertex).Arcs(vertex)
		program.Slots(a.spec, vertex, &arcs, a.memory.include)
	}
	values, readAt, err := a.session.GetCells(a.memory.slots, a.spec.Width)
	if err == nil {
		a.memory.fill(values)
		a.record.ReadAt, a.record.Times.Read = readAt, a.env.Now().UnixNano()
	}
	return err
}
