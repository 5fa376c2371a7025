//go:build unix

package fleet

import (
	"strings"
	"testing"
)

func TestARunawayUpdateFailsItsJobAlone(t *testing.T) {
	t.Parallel()
	for poison, cause := range map[string]string{"loop": "has run for over 2s", "exit": "ended the process", "overflow": "ended the process"} {
		t.Run(poison, func(t *testing.T) {
			s, _ := newShell(t).serving(tally, "fleet", "--workers=2")
			id := strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph, "--param=poison="+poison, "--update-timeout=2s"))
			s.start(tally, "result", id).exits(1, `vertex "6_5": its update `+cause)

			next := strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph))
			s.delivers(smallVertices, "result", next)
		})
	}
}

func TestAnEmbeddedRunEndsAtALoopingUpdate(t *testing.T) {
	s := newShell(t)
	s.start(tally, "run", "tally", smallGraph, "--param=poison=loop", "--update-timeout=1s").exits(1, `vertex "6_5".*raise --update-timeout`)
}

func TestASlowUpdateKeepsItsLease(t *testing.T) {
	s := newShell(t)
	run := s.start(tally, "run", "tally", smallGraph, "--param=poison=dawdle", "--workers=4", "--mode=sequential")
	run.exits(0, "check passed")
	if runs := strings.Count(run.stderr.String(), "dawdling"); runs != 1 {
		t.Errorf("the slow update ran %d times", runs)
	}
}
