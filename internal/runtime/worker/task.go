package worker

import (
	"errors"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/internal/locks"
	"github.com/sanguine-graph/sanguine/internal/monitor/certifier"
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
	"github.com/sanguine-graph/sanguine/internal/runtime/program"
	"github.com/sanguine-graph/sanguine/internal/runtime/store"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
)

// timeSlice is how long a task runs the program before it lets the worker's heartbeat through.
const timeSlice = 20 * time.Millisecond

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
		record: certifier.Record{Kind: certifier.KindTask, Task: task.ID, Opened: task.Opened, Worker: w.self.ID, Region: w.region},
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

// run calls the program on each vertex, with its writes deferred, and returns the record.
func (a *attempt) run(vertices []uint32) []byte {
	frame := &program.Frame{Spec: a.spec, Graph: a.graph, Memory: a.memory, Round: a.task.Round, Totals: a.task.Totals}
	update := a.program.Updater(frame)
	updates := a.memory.encoded[:0]
	var contributions []byte
	sliceEnd := a.env.Now().Add(timeSlice)
	for i, vertex := range vertices {
		a.memory.beginUpdate()
		if contains(a.doomed, vertex) {
			updates = certifier.AppendUpdate(updates, &certifier.Update{Vertex: vertex, Doomed: true})
			continue
		}
		failure := frame.Run(update, vertex)
		u := a.memory.endUpdate()
		if len(a.spec.Watched) > 0 && failure == "" {
			failure = a.addTexts(u.Writes)
		}
		u.Vertex, u.Signals, u.Contributions, u.Failure = vertex, frame.Signals, frame.Contributions, failure
		if a.spec.Synchronous { // the task commits whole, so its last update carries the contributions of all
			contributions, u.Contributions = append(contributions, u.Contributions...), nil
			if i == len(vertices)-1 && failure == "" {
				u.Contributions, u.Failure = a.merge(contributions)
			}
		}
		if updates = certifier.AppendUpdate(updates, &u); u.Failure != "" {
			break
		}
		if i%8 == 0 && a.env.Now().After(sliceEnd) {
			a.fiber.Sleep(a.env, 0)
			sliceEnd = a.env.Now().Add(timeSlice)
		}
	}
	a.memory.encoded, a.record.Times.Ran = updates, a.env.Now().UnixNano()
	return append(a.record.Append(nil), updates...)
}

// addTexts writes out the values that predicates name, which replicas could not decode.
func (w *Worker) addTexts(writes []certifier.Write) (failure string) {
	if err := program.Guard(func() error {
		for i, write := range writes {
			if w.spec.Watches(write.Slot) {
				writes[i].Text = w.program.Text(write.Value)
			}
		}
		return nil
	}); err != nil {
		return "writing a value out for a predicate: " + err.Error()
	}
	return ""
}

func (w *Worker) merge(contributions []byte) (merged []byte, failure string) {
	merged, err := w.program.Merge(contributions)
	if err != nil {
		return nil, err.Error()
	}
	return merged, ""
}

// closeRound is a worker's job because only workers have the program's aggregators.
func (w *Worker) closeRound(task *wire.Task) []byte {
	record := certifier.Record{Kind: certifier.KindClose, Task: task.ID, Opened: task.Opened}
	var err error
	if record.Totals, record.Stop, err = w.program.Close(task.Round, task.Contributions); err != nil {
		record.Failure = err.Error()
	}
	return record.Append(nil)
}
