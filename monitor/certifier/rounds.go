package certifier

import (
	"bytes"
	"fmt"
	"math"
	"slices"
)

func (s *State) signal(signal Signal) {
	// A vertex that has yet to run in this round will see the signaller's writes then.
	if !s.Rules.Synchronous && s.Pending.Has(signal.Vertex) {
		return
	}
	if signal.Priority != 0 && len(s.Priorities) == 0 {
		s.Priorities = make([]int32, s.Rules.Vertices)
	}
	if len(s.Priorities) > 0 && (!s.Signalled.Has(signal.Vertex) || signal.Priority > s.Priorities[signal.Vertex]) {
		s.Priorities[signal.Vertex] = signal.Priority
	}
	s.Signalled.Add(signal.Vertex)
}

// endRound follows the round's last commit.
func (s *State) endRound() {
	s.published = slices.Grow(s.published, len(s.Staged))
	for _, write := range s.Staged {
		s.publish(write)
	}
	s.Staged = s.Staged[:0]
	if s.Rules.Closing {
		s.Phase = Closing
		return
	}
	s.nextRound(false)
}

func (s *State) closeRound(rec *Record) {
	if rec.Failure != "" {
		s.fail(rec.Failure)
		return
	}
	s.Totals = bytes.Clone(rec.Totals)
	s.nextRound(rec.Stop)
}

func (s *State) nextRound(stop bool) {
	settled := s.Sweeping && !s.Changed
	s.Round++
	s.Phase, s.RoundStartSeq, s.Contributions, s.Changed = Updating, s.Seq, nil, false
	clear(s.judged)
	clear(s.doomed)
	switch {
	case s.Rules.Stabilizing && settled:
		s.Phase = Done
	case !s.Rules.Stabilizing && (stop || s.Round == s.Rules.Rounds || s.Signalled.Len() == 0):
		s.Phase = Done
	case s.Round == s.Rules.RoundLimit:
		s.fail(fmt.Sprintf("the program did not converge within the limit of %d rounds (--max-rounds raises it)", s.Round))
	case s.Signalled.Len() == 0:
		s.sweep()
	default:
		s.activateMostUrgent()
	}
}

func (s *State) sweep() {
	s.Pending.Fill()
	s.Sweeping = true
}

// activateMostUrgent makes the signalled vertices of the highest priority pending. The rest wait.
func (s *State) activateMostUrgent() {
	if len(s.Priorities) == 0 {
		s.Pending, s.Signalled = s.Signalled, s.Pending
	} else {
		highest := int32(math.MinInt32)
		for vertex := range s.Signalled.All() {
			highest = max(highest, s.Priorities[vertex])
		}
		for vertex := range s.Signalled.All() {
			if s.Priorities[vertex] == highest {
				s.Signalled.Remove(vertex)
				s.Pending.Add(vertex)
			}
		}
	}
	s.Sweeping = s.Pending.Len() == s.Rules.Vertices
}
