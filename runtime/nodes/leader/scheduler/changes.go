package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// An edit task is offered changes until it has so many, or so many bytes of them.
const offeredChanges, offeredBytes = 1024, 1 << 20

// A Gate is the leader's say in what a job that is done goes on to.
type Gate interface {
	// MaySettle reports whether the result stands, so that no recovery will take it back.
	MaySettle() bool
	// MayEdit reports whether there is room for another settlement.
	MayEdit() bool
	// NamesToRead returns those that a read task should have now, if any.
	NamesToRead(task locks.TaskID) []string
}

// nextOfChanges is nextTask for a job that is done. Reads and edits take turns, so that neither starves.
func (s *Scheduler) nextOfChanges() *task {
	changes := &s.state.Changes
	if s.Gate == nil || !s.Gate.MaySettle() {
		return nil
	}
	if changes.Unsettled != nil {
		return &task{kind: certifier.KindSettled, alone: true}
	}
	mayEdit := len(changes.Queue) > 0 && s.Gate.MayEdit()
	if !mayEdit || !s.readLast {
		next := locks.TaskID{Epoch: s.issued.Epoch, Number: s.issued.Number + 1}
		if names := s.Gate.NamesToRead(next); len(names) > 0 {
			s.readLast = true
			return &task{kind: wire.KindRead, alone: true, names: names}
		}
	}
	if !mayEdit {
		return nil
	}
	s.readLast = false
	return &task{kind: certifier.KindEdit, alone: true}
}

// Answered ends a read task.
func (s *Scheduler) Answered(id locks.TaskID) {
	if at := s.find(id); at >= 0 && s.inFlight[at].kind == wire.KindRead {
		s.inFlight = slices.Delete(s.inFlight, at, at+1)
	}
}

func offer(queue []certifier.Queued) []certifier.Queued {
	count := 0
	bytes := 0
	for count < min(len(queue), offeredChanges) && bytes < offeredBytes {
		bytes += len(queue[count].Operations)
		count++
	}
	return queue[:count]
}
