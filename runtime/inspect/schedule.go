package inspect

import (
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// schedule is the replay's own account of which vertices are due, written for plainness over speed.
type schedule struct {
	rules           certifier.Rules
	phase, round    int // the rounds count from the last change
	due             []bool
	left            int
	signalled       map[uint32]int32
	quiet, finished bool

	// A lock-free job ends after a full round in which nothing changed.
	full, changed bool
}

func newSchedule(start *certifier.State) *schedule {
	s := &schedule{
		rules: start.Rules, phase: start.Phase, round: start.Rounds(), due: make([]bool, start.Vertices()), signalled: map[uint32]int32{},
		quiet: start.Stage == certifier.Quiet, finished: start.Stage == certifier.Done, full: start.Sweeping, changed: start.Changed,
	}
	for vertex := range start.Pending.All() {
		s.activate(vertex)
	}
	for vertex := range start.Signalled.All() {
		s.signalled[vertex] = 0
		if len(start.Priorities) > 0 {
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
	if s.due[vertex] {
		s.due[vertex] = false
		s.left--
		return true
	}
	_, signalled := s.signalled[vertex]
	delete(s.signalled, vertex)
	return signalled && s.rules.RunsOn && !s.rules.Synchronous
}

func (s *schedule) signal(vertex uint32, priority int32) {
	if s.due[vertex] && !s.rules.Synchronous {
		return
	}
	if s.rules.RunsOn {
		priority = 0
	}
	if earlier, again := s.signalled[vertex]; !again || priority > earlier {
		s.signalled[vertex] = priority
	}
}

func (s *schedule) advance(stop bool) {
	s.round++
	switch {
	case s.rules.Stabilizing:
		s.finished = s.full && !s.changed
	case stop || s.round == s.rules.Rounds:
		s.finished = true
	case len(s.signalled) == 0:
		s.quiet = s.rules.Phased
		s.finished = !s.rules.Phased
	}
	if !s.finished && !s.quiet {
		s.startRound()
	}
}

func (s *schedule) nextPhase() {
	s.quiet = false
	s.finished = len(s.signalled) == 0
	if !s.finished {
		s.phase++
		s.startRound()
	}
}

// resize starts on a changed graph, ahead of the edit's signals.
func (s *schedule) resize(vertices int) {
	s.due = slices.Grow(s.due, max(0, vertices-len(s.due)))[:vertices] // none was due
	clear(s.signalled)
	s.round = 0
}

func (s *schedule) afterEdit(restarts bool) {
	s.phase++
	if restarts {
		s.phase = 0
	}
	s.finished = false
	switch {
	case len(s.signalled) > 0 || restarts && s.rules.Stabilizing:
		s.startRound()
	case restarts && s.rules.Phased:
		s.quiet = true
	default:
		s.finished = true
	}
}

func (s *schedule) startRound() {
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
	s.full = s.left == len(s.due)
	s.changed = false
}
