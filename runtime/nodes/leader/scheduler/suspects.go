package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// suspects finds the update that ends each process in which it runs, as by an exit or a stack overflow.
//
// A task that falls silent is issued again as a traced one, whose worker names each update before it
// runs it. If that falls silent too, in an update, its vertices run once more with nothing beside
// them. Only the same update, then, is blamed: workers that are merely killed do not keep to one.
type suspects struct {
	lost    map[uint32]bool // the vertices of the round's silent tasks
	lostAny bool
	named   map[string]bool // what traced tasks were running when they fell silent
	culprit string
}

// traces reports whether a new task repeats work that was lost.
func (s *suspects) traces(t *task) bool {
	if t.kind != certifier.KindTask {
		return s.lostAny
	}
	return s.lostAny && slices.ContainsFunc(t.vertices, func(vertex uint32) bool { return s.lost[vertex] })
}

// lose takes a silent task, and reports whether its vertices must now run alone.
func (s *suspects) lose(t *task) (isolate bool) {
	if !s.lostAny {
		*s = suspects{lostAny: true, lost: map[uint32]bool{}, named: map[string]bool{}}
	}
	for _, vertex := range t.vertices {
		s.lost[vertex] = true
	}
	if t.running == "" {
		return false
	}
	if t.alone && s.named[t.running] {
		s.culprit = t.running
	}
	s.named[t.running] = true
	return true
}

// Running takes a traced task's word of what it runs next.
func (s *Scheduler) Running(message *wire.Running) {
	if at := s.find(message.Task); at >= 0 {
		s.inFlight[at].running = message.Name
		s.inFlight[at].silence = 0
	}
}

// Culprit returns why the job must fail, if an update has been found to end its workers. No task is issued then.
func (s *Scheduler) Culprit() (failure string) {
	if s.suspects.culprit == "" {
		return ""
	}
	return s.suspects.culprit + " ended the process of each worker that ran it, as an exit, a stack overflow or a lack of memory does; their logs say which"
}
