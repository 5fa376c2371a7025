package worker

import (
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// edit gives the first queued changes their effect.
func (a *attempt) edit() error {
	state, err := a.read(nil)
	if err != nil {
		return err
	}
	a.pace.start()
	editing := program.Editing{Spec: a.spec, Program: a.program, Stored: a.graph, State: &state.View, Phase: a.task.Phase}
	a.lastEdit = ownEdit{a.task.ID, editing.Run(a.task.Changes, &a.record)}
	a.noteRan()
	return nil
}

// ownEdit is a worker's latest edit, until it hears whether that counted.
type ownEdit struct {
	task  locks.TaskID
	cells *cells.Draft // or nil
}

// keepOwnEdit spares a worker the fetching of the changed rows that it wrote itself. The certifier has made the same pages of them.
func (w *Worker) keepOwnEdit(task *wire.Task) {
	if w.lastEdit.cells == nil || w.lastEdit.task != task.EditTask {
		return
	}
	var rows cells.Delta
	for name, page := range w.lastEdit.cells.Publish(task.EditSeq).Pages() {
		if column, _ := cells.Split(name); column == cells.Edits && page.Version == task.EditSeq {
			rows.Add(name, page)
		}
	}
	w.lastEdit = ownEdit{}
	w.memory.KeepMade(&rows)
}

// settle tells what came of them.
func (a *attempt) settle() error {
	state, err := a.read(nil)
	if err != nil {
		return err
	}
	a.record.Payload, err = a.newFrame(state).Settle(a.program, a.task.Unsettled)
	a.noteRan()
	return err
}

// getValues answers the leader directly, since a read needs no record.
func (a *attempt) getValues() error {
	state, err := a.read(nil)
	if err != nil {
		return err
	}
	answer := &wire.Values{Task: a.task.ID, Seq: state.Seq, Values: a.newFrame(state).Values(a.program, a.task.Names)}
	a.noteRan()
	a.env.Send(node.Leaders, wire.Envelope{From: a.self, Message: answer}.Encode())
	return nil
}
