package worker

import (
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// run calls the program on each vertex, with its writes deferred, and returns the record.
func (a *attempt) run(vertices []uint32) []byte {
	frame := &program.Frame{Spec: a.spec, Graph: a.graph, Memory: a.memory, Round: a.task.Round, Totals: a.task.Totals}
	update, pause := a.program.Updater(frame), a.timeSlicer()
	updates := a.memory.encoded[:0]
	var contributions []byte
	for i, vertex := range vertices {
		u := a.runOne(frame, update, vertex)
		if a.spec.Synchronous { // the task commits whole, so its last update carries the contributions of all
			contributions, u.Contributions = append(contributions, u.Contributions...), nil
			if i == len(vertices)-1 && u.Failure == "" {
				u.Contributions, u.Failure = a.merge(contributions)
			}
		}
		if updates = certifier.AppendUpdate(updates, &u); u.Failure != "" {
			break
		}
		pause()
	}
	a.memory.encoded, a.record.Times.Ran = updates, a.env.Now().UnixNano()
	return append(a.record.Append(nil), updates...)
}

func (a *attempt) runOne(frame *program.Frame, update func() error, vertex uint32) certifier.Update {
	a.memory.beginUpdate()
	if contains(a.doomed, vertex) {
		return certifier.Update{Vertex: vertex, Doomed: true}
	}
	failure := frame.Run(update, vertex)
	u := a.memory.endUpdate()
	if len(a.spec.Watched) > 0 && failure == "" {
		failure = a.addTexts(u.Writes)
	}
	u.Vertex, u.Signals, u.Contributions, u.Failure = vertex, frame.Signals, frame.Contributions, failure
	return u
}

// timeSlicer returns what to call between updates, so that a long task lets the worker's
// heartbeats through. While updates are quick it seldom reads the clock, which would cost as much.
func (a *attempt) timeSlicer() func() {
	const slice, quick, unchecked = 20 * time.Millisecond, time.Millisecond, 7
	checked := a.env.Now()
	sliceEnd, skip := checked.Add(slice), 0
	return func() {
		if skip--; skip >= 0 {
			return
		}
		now := a.env.Now()
		if now.Sub(checked) < quick {
			skip = unchecked
		}
		if checked = now; now.After(sliceEnd) {
			a.fiber.Sleep(a.env, 0)
			sliceEnd = a.env.Now().Add(slice)
		}
	}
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
	record := certifier.Record{Kind: certifier.KindClose, Task: task.ID, RoundStartSeq: task.RoundStartSeq}
	var err error
	if record.Totals, record.Stop, err = w.program.Close(task.Round, task.Contributions); err != nil {
		record.Failure = err.Error()
	}
	return record.Append(nil)
}
