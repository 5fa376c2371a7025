package inspect

import (
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// schedule is the replay's own account of which vertices are due, written for plainness over speed.
type schedule struct {
	rules     certifier.Rules
	round     int
	due       []bool
	left      int
	signalled map[uint32]int32
	finished  bool

	// A lock-free job ends after a full round in which nothing changed.
	full, changed bool
}

func newSchedule(start *certifier.State) *schedule {
	s := &schedule{
		rules: start.Rules, round: start.Round, due: make([]bool, start.Rules.Vertices), signalled: map[uint32]int32{},
		finished: start.Phase == certifier.Done, full: start.Sweeping, changed: start.Changed,
	}
	for vertex := range start.Pending.All() {
		s.activate(vertex)
	}
	for vertex := range start.Signalled.All() {
		if s.signalled[vertex] = 0; len(start.Priorities) > 0 {
			s.signalled[vertex] = start.Priorities[vertex]
		}
	}
	return s
}

func (s *schedule) activate(vertex uint32) {
	s.due[vertex] = true
	s.left++
}

// run reports whether the vertex was due.
func (s *schedule) run(vertex uint32) bool {
	if !s.due[vertex] {
		return false
	}
	s.due[vertex] = false
	s.left--
	return true
}

func (s *schedule) signal(signal certifier.Signal) {
	if s.due[signal.Vertex] && !s.rules.Synchronous {
		return
	}
	if earlier, again := s.signalled[signal.Vertex]; !again || signal.Priority > earlier {
		s.signalled[signal.Vertex] = signal.Priority
	}
}

func (s *schedule) advance(stop bool) {
	s.round++
	if s.finished = stop || s.round == s.rules.Rounds || len(s.signalled) == 0; s.rules.Stabilizing {
		s.finished = s.full && !s.changed
	}
	if s.finished {
		return
	}
	if len(s.signalled) == 0 {
		for vertex := range s.due {
			s.activate(uint32(vertex))
		}
	} else {
		highest := slices.Max(slices.Collect(maps.Values(s.signalled)))
		maps.DeleteFunc(s.signalled, func(vertex uint32, priority int32) bool {
			if priority == highest {
				s.activate(vertex)
			}
			return priority == highest
		})
	}
	s.full, s.changed = s.left == len(s.due), false
}
