package worker

import (
	"context"
	"fmt"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// wholeGraphPatience multiplies the limit for a step that may visit every vertex.
const wholeGraphPatience = 10

// A Lifeline reaches the job from any goroutine, while the program holds the worker's thread.
type Lifeline interface {
	// SendNow returns once the message has left the process, which may be about to die.
	SendNow(to node.Address, payload []byte)
	Append(ctx context.Context, record []byte) error
}

// computation is a stretch of time for which the program has the worker's thread. It never changes.
type computation struct {
	task  *wire.Task
	frame *program.Frame // nil unless the task is of vertices
	beat  []byte
}

// compute hands the thread to the program.
func (a *attempt) compute() {
	a.computing.Store(&computation{task: a.task, frame: a.updating, beat: a.heartbeat()})
	if a.updating == nil {
		a.trace(stepName(a.task))
	}
}

// rest takes the thread back.
func (a *attempt) rest() {
	a.computing.Store(nil)
	a.trace("")
}

// trace tells the leader what a traced task runs next, in case that ends the process.
func (a *attempt) trace(running string) {
	if a.task.Traced && a.lifeline != nil {
		message := &wire.Running{Task: a.task.ID, Name: running}
		a.lifeline.SendNow(node.Leaders, wire.Envelope{From: a.self, Message: message}.Encode())
	}
}

func updateName(vertex string) string { return fmt.Sprintf("vertex %q: its update", vertex) }

func stepName(task *wire.Task) string {
	return fmt.Sprintf("the program's step after round %d of phase %d", task.Round, task.Phase)
}

// Watch runs beside the worker's thread. It keeps the leases of a worker whose program is slow, and
// fails the job if one update outlasts the limit. It returns that failure, or nil once ctx ends.
// It counts ticks, not time, so a process that was frozen does not blame its program.
func (w *Worker) Watch(ctx context.Context) error {
	ticker := time.NewTicker(beatInterval)
	defer ticker.Stop()
	var last *computation
	var lastUpdate int
	var stuck time.Duration
	for {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return nil
		}
		current := w.computing.Load()
		update, name, limit := w.inspect(current)
		same := current != nil && current == last
		if same {
			w.lifeline.SendNow(node.Leaders, current.beat)
		}
		stuck += beatInterval
		if !same || update != lastUpdate {
			stuck = 0
		}
		last = current
		lastUpdate = update
		if stuck < limit {
			continue
		}
		failure := fmt.Errorf("%s has run for over %s; if it needs longer, raise --update-timeout", name, limit)
		record := certifier.Record{Kind: certifier.KindFailure, Task: current.task.ID}
		record.Failure = failure.Error()
		if w.lifeline.Append(ctx, record.Append(nil)) == nil || ctx.Err() != nil {
			return failure
		}
	}
}

// inspect tells which update a computation, which may be nil, has come to, and how long that may take.
func (w *Worker) inspect(c *computation) (update int, name string, limit time.Duration) {
	limit = w.spec.Settings.UpdateLimit()
	switch {
	case c == nil:
		return 0, "", limit
	case c.frame == nil:
		return 0, stepName(c.task), max(limit, wholeGraphPatience*limit) // the product may overflow
	}
	update, vertex := c.frame.Glimpse()
	return update, updateName(vertex), limit
}
