package worker

import (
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
	program.Editing{Spec: a.spec, Program: a.program, Stored: a.graph, State: &state.View, Phase: a.task.Phase}.Run(a.task.Changes, &a.record)
	a.noteRan()
	return nil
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
