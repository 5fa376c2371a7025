package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const maxLeaseTicks = 16 * LeaseTicks

// Renew extends the leases of the tasks that a worker holds.
func (s *Scheduler) Renew(holder node.Address, tasks []locks.TaskID) {
	for _, id := range tasks {
		if at := s.find(id); at >= 0 {
			s.inFlight[at].silence = 0
			s.inFlight[at].holder = holder
		}
	}
}

// Tick gives up the tasks that no worker has claimed for a lease, and returns their number.
// The lease doubles while that goes on, so that even a very slow network gets through.
func (s *Scheduler) Tick() (expired int) {
	s.inFlight = slices.DeleteFunc(s.inFlight, func(t *task) bool {
		t.silence++
		if t.silence <= s.lease {
			return false
		}
		if s.suspects.lose(t) {
			s.backlog.isolate(t.vertices)
		}
		s.backlog.giveBack(t.vertices, s.state.Pending)
		expired++
		return true
	})
	if expired > 0 {
		s.lease = min(2*s.lease, maxLeaseTicks)
	}
	return expired
}
