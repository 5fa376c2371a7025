package worker

import (
	"slices"
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

const (
	beatInterval = 250 * time.Millisecond
	firstBlocks  = 2
)

// Worker serves one job.
type Worker struct {
	env     node.Env
	spec    *job.Spec
	program program.Program
	self    node.Address
	region  int
	log     zerolog.Logger

	fibers     node.Fibers
	store      *store.Client
	blocks     *blockCache
	workspaces []*workspace // idle ones, kept for their memory

	held      []locks.TaskID
	attempts  []*attempt // those of the held tasks that have yet to run to their end
	waiting   string
	malformed uint64
}

// Start starts a worker. Its id must be unique within the job, and decides its region.
func Start(env node.Env, spec *job.Spec, p program.Program, id uint64, log zerolog.Logger) *Worker {
	self := node.Address{Role: node.Worker, ID: id}
	w := &Worker{
		env: env, spec: spec, program: p, self: self, region: self.Region(spec.Settings.Regions()), log: log,
		store: store.NewClient(env, spec, self),
	}
	w.blocks = newBlockCache(env, spec, w.reportWait)
	wire.Listen(env, &w.malformed, w.receive)
	for range spec.Settings.InFlight {
		w.pull()
	}
	for index := range firstBlocks { // while the worker waits for its first task anyway
		w.blocks.prefetch(index)
	}
	w.beat(5 * time.Millisecond)
	return w
}

// Stop frees the worker's tasks, once its Env makes no more callbacks.
func (w *Worker) Stop() { w.fibers.Stop() }

func (w *Worker) receive(e wire.Envelope) {
	if doomed, ok := e.Message.(*wire.Doomed); ok {
		for _, a := range w.attempts {
			if a.task.ID == doomed.Task {
				a.doomed = slices.Compact(slices.Sorted(slices.Values(append(a.doomed, doomed.Vertices...))))
			}
		}
	} else if !w.store.Receive(e) {
		w.malformed++
	}
}

// beat comes quickly at first, so that a monitor that starts a moment later need not wait.
func (w *Worker) beat(next time.Duration) {
	beat := &wire.WorkerBeat{Slots: w.spec.Settings.InFlight, Tasks: w.held, Waiting: w.waiting, Malformed: w.malformed}
	w.env.Send(node.Leaders, wire.Envelope{From: w.self, Message: beat}.Encode())
	w.env.After(next, func() { w.beat(min(2*next, beatInterval)) })
}

func (w *Worker) reportWait(err error) {
	if w.waiting = ""; err != nil {
		w.waiting = err.Error()
		w.log.Debug().Err(err).Msg("waiting")
	}
}

// pull fills one of the worker's slots, so it never holds a task that it cannot start.
func (w *Worker) pull() {
	w.env.Pull(w.region, func(payload []byte) {
		e, err := wire.Decode(payload)
		task, ok := e.Message.(*wire.Task)
		if err != nil || !ok || len(task.Vertices) > 0 && int(slices.Max(task.Vertices)) >= w.spec.Graph.Vertices {
			w.malformed++
			w.pull()
			return
		}
		w.fibers.Go(func(f *node.Fiber) { w.hold(f, task) })
	})
}

// hold keeps a task's lease from its pull until its record is in the journal.
func (w *Worker) hold(f *node.Fiber, task *wire.Task) {
	w.held = append(w.held, task.ID)
	record, err := w.perform(f, task)
	w.pull() // now, so that the pull and the record cross the network together
	if err == nil {
		err = w.submit(f, record)
	}
	if err != nil {
		w.log.Debug().Err(err).Stringer("task", task.ID).Msg("task dropped")
	}
	at := slices.Index(w.held, task.ID)
	w.held = slices.Delete(w.held, at, at+1)
}

// submit tries the journal a few times: a repeat is judged once. If all fail, the
// task's lease runs out and its vertices are issued again.
func (w *Worker) submit(f *node.Fiber, record []byte) (err error) {
	for attempt := range 3 {
		if attempt > 0 {
			f.Sleep(w.env, beatInterval)
		}
		err = f.Append(w.env, record)
		if w.reportWait(err); err == nil {
			break
		}
	}
	return err
}
