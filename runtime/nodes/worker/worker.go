package worker

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

const (
	// Heartbeats come quickly at first, so that a leader that starts a moment later need not wait.
	firstBeat, beatInterval = 2 * time.Millisecond, 250 * time.Millisecond
	// firstBlocks are loaded while the worker waits for its first task anyway.
	firstBlocks = 2
	submitTries = 3
)

// Worker serves one job.
type Worker struct {
	// Process names its host and process, for people. It may be set on the worker's thread.
	Process string

	env     node.Env
	spec    *job.Spec
	program program.Program
	memory  *resident.Memory
	self    node.Address
	region  int
	log     zerolog.Logger

	lifeline  Lifeline
	computing atomic.Pointer[computation] // for the watchdog

	fibers     node.Fibers
	store      *store.Client
	input      *program.Outcome // the whole graph, if the program's Format has needed it
	inputEdit  uint64           // the edit record that it is as of
	lastEdit   ownEdit
	spareLists []certifier.Updates // of ended tasks, kept for their memory

	held      []locks.TaskID
	attempts  []*attempt // those of the held tasks that have yet to run to their end
	waiting   string
	malformed uint64
}

// Start starts a worker. Its id must be unique within the job, and decides its region.
// A simulated worker has no lifeline.
func Start(env node.Env, lifeline Lifeline, spec *job.Spec, p program.Program, memory *resident.Memory, id uint64, log zerolog.Logger) *Worker {
	self := node.Address{Role: node.Worker, ID: id}
	w := &Worker{
		env: env, lifeline: lifeline, spec: spec, program: p, memory: memory, self: self, region: self.Region(spec.Settings.Regions()), log: log,
		store: store.NewClient(env, spec, memory, self),
	}
	wire.Listen(env, &w.malformed, w.receive)
	for range spec.Settings.InFlight {
		w.pull()
	}
	for index := range firstBlocks {
		w.prefetch(index)
	}
	w.keepBeating(firstBeat)
	return w
}

// Stop frees the worker's tasks, once its Env makes no more callbacks.
func (w *Worker) Stop() { w.fibers.Stop() }

func (w *Worker) receive(e wire.Envelope) {
	if doomed, ok := e.Message.(*wire.Doomed); ok {
		w.doom(doomed)
	} else if !w.store.Receive(e) {
		w.malformed++
	}
}

func (w *Worker) doom(doomed *wire.Doomed) {
	for _, a := range w.attempts {
		if a.task.ID == doomed.Task {
			a.doomed = append(a.doomed, doomed.Vertices...)
			slices.Sort(a.doomed)
		}
	}
}

func (w *Worker) keepBeating(next time.Duration) {
	w.beat()
	w.env.After(next, func() { w.keepBeating(min(2*next, beatInterval)) })
}

func (w *Worker) beat() { w.env.Send(node.Leaders, w.heartbeat()) }

func (w *Worker) heartbeat() []byte {
	beat := &wire.WorkerBeat{Capacity: w.spec.Settings.InFlight, Tasks: w.held, Waiting: w.waiting, Malformed: w.malformed, Process: w.Process}
	return wire.Envelope{From: w.self, Message: beat}.Encode()
}

func (w *Worker) noteWait(err error) {
	w.waiting = ""
	if err != nil {
		w.waiting = err.Error()
		w.log.Debug().Err(err).Msg("waiting")
	}
}

// pull asks for one task, so a worker never holds a task that it cannot start.
func (w *Worker) pull() {
	w.env.Pull(w.region, func(payload []byte) {
		e, err := wire.Decode(payload)
		task, ok := e.Message.(*wire.Task)
		if err != nil || !ok || !w.fits(task) {
			w.malformed++
			w.pull()
			return
		}
		w.fibers.Go(func(f *node.Fiber) { w.hold(f, task) })
	})
}

func (w *Worker) fits(task *wire.Task) bool {
	vertices := task.Lens[cells.Values]
	sized := vertices == w.spec.Graph.Vertices || task.Lens[cells.Edits] > 0
	return sized && (len(task.Vertices) == 0 || int(task.Vertices[len(task.Vertices)-1]) < vertices)
}

// hold keeps a task's lease from its pull until its record is in the journal.
func (w *Worker) hold(f *node.Fiber, task *wire.Task) {
	w.held = append(w.held, task.ID)
	if task.Costly {
		w.beat()
	}
	record, err := w.perform(f, task)
	w.pull() // now, so that the pull and the record cross the network together
	if record != nil {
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
	for try := range submitTries {
		if try > 0 {
			f.Sleep(w.env, beatInterval)
		}
		err = f.Append(w.env, record)
		w.noteWait(err)
		if err == nil {
			break
		}
	}
	return err
}
