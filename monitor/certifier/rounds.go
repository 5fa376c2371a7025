package certifier

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// signalAll adds the signals in bulk where signal would do no more than add each.
func (s *State) signalAll(rec *Record, from, to int) {
	if s.Rules.Synchronous && len(rec.Priorities) == 0 && len(s.Priorities) == 0 {
		s.Signalled.AddAll(rec.Signals[from:to])
		return
	}
	for i := from; i < to; i++ {
		s.signal(rec.Signals[i], rec.Priority(i))
	}
}

func (s *State) signal(vertex uint32, priority int32) {
	// A vertex that has yet to run in this round will see the signaller's writes then.
	if !s.Rules.Synchronous && s.Pending.Has(vertex) {
		return
	}
	// A task that runs on heeds priorities itself.
	if priority != 0 && len(s.Priorities) == 0 && !s.Rules.RunsOn {
		s.Priorities = make([]int32, s.Signalled.Limit())
	}
	if len(s.Priorities) > 0 && (!s.Signalled.Has(vertex) || priority > s.Priorities[vertex]) {
		s.Priorities[vertex] = priority
	}
	s.Signalled.Add(vertex)
}

// endRound follows the round's last commit.
func (s *State) endRound() {
	if s.Rules.Synchronous {
		s.draftCells() // a snapshot forgets writes that changed nothing, so publish whether or not there were any
		s.publish()
	}
	if s.Rules.Closing {
		s.Stage = Closing
		return
	}
	s.nextRound(false)
}

func (s *State) closeRound(rec *Record) {
	if rec.Failure != "" {
		s.fail(rec.Failure)
		return
	}
	s.draftCells().Set(cells.Aggregates.At(0), rec.Totals)
	s.publish()
	s.nextRound(rec.Stop)
}

func (s *State) nextRound(stop bool) {
	settled := s.Sweeping && !s.Changed
	s.Round++
	s.begin()
	switch {
	case s.Rules.Stabilizing && settled:
		s.Stage = Done
	case !s.Rules.Stabilizing && (stop || s.Rounds() == s.Rules.Rounds):
		s.Stage = Done
	case !s.Rules.Stabilizing && s.Signalled.Len() == 0:
		s.goQuiet()
	default:
		s.activate()
	}
}

// begin starts a stage. From here on, the tasks of the last one are void.
func (s *State) begin() {
	s.Stage = Updating
	s.RoundStartSeq = s.Seq
	s.Contributions = nil
	s.MergedBytes = 0
	s.Changed = false
	clear(s.judged)
	clear(s.doomed)
}

func (s *State) goQuiet() {
	s.Stage = Done
	if s.Rules.Phased {
		s.Stage = Quiet
	}
}

// nextPhase follows a barrier. One that signals nobody ends the job.
func (s *State) nextPhase() {
	s.begin()
	if s.Signalled.Len() == 0 {
		s.Stage = Done
		return
	}
	s.Phase++
	s.activate()
}

// activate chooses the round's vertices.
func (s *State) activate() {
	switch {
	case s.Rules.RoundLimit > 0 && s.Rounds() >= s.Rules.RoundLimit:
		s.fail(fmt.Sprintf("the program did not converge within the limit of %d rounds (--max-rounds raises it)", s.Rounds()))
	case s.Signalled.Len() == 0: // a job without locks ends only after a round over every vertex
		s.Pending.Fill()
	case len(s.Priorities) == 0:
		s.Pending, s.Signalled = s.Signalled, s.Pending
	default:
		s.activateMostUrgent()
	}
	s.Sweeping = s.Pending.Len() == s.Vertices()
}

// activateMostUrgent makes the signalled vertices of the highest priority pending. The rest wait.
func (s *State) activateMostUrgent() {
	signalled := s.Signalled.Members(nil)
	highest := int32(math.MinInt32)
	for _, vertex := range signalled {
		highest = max(highest, s.Priorities[vertex])
	}
	for _, vertex := range signalled {
		if s.Priorities[vertex] == highest {
			s.Signalled.Remove(vertex)
			s.Pending.Add(vertex)
		}
	}
}
