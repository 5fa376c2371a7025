package scheduler

import (
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// Violated takes a broken lock. At most one of its two updates can commit, so the
// one whose task started later, of those still in flight, is doomed.
func (s *Scheduler) Violated(holders [2]certifier.LockHolder) {
	s.reported++
	a := s.find(holders[0].Task)
	b := s.find(holders[1].Task)
	if a > b {
		s.inFlight[a].doomed = append(s.inFlight[a].doomed, holders[0].Vertex)
	} else if b > a {
		s.inFlight[b].doomed = append(s.inFlight[b].doomed, holders[1].Vertex)
	}
}

// AbortEarly tells workers of their doomed vertices, as soon as it is known who has the task.
func (s *Scheduler) AbortEarly(tell func(holder node.Address, doomed *wire.Doomed)) {
	for _, t := range s.inFlight {
		if len(t.doomed) > 0 && t.holder.Role == node.Worker {
			tell(t.holder, &wire.Doomed{Task: s.idOf(t), Vertices: t.doomed})
			t.doomed = nil
		}
	}
}
