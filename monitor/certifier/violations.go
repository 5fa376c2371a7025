package certifier

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
)

// RecoveryLevel is a recovery by its harshness, which is the order in which a job escalates.
type RecoveryLevel uint8

// The recoveries, from the mildest. Their numbers are stored.
const (
	ReportOnly RecoveryLevel = iota
	AbortTask
	Selective
	Rewind
	Rollback
	Restart
	FailJob // only by choice: no other recovery escalates to it
)

// Violation is a violation, as far as verdicts depend on it.
type Violation struct {
	// Predicate names a user's predicate, and Culprit is the latest write in its cut.
	Predicate string
	Culprit   Commit
	// Without a predicate, LockHolders were both inside one edge's lock.
	LockHolders [2]LockHolder
	Evidence    []byte // for people; opaque here
}

// Commit is a vertex's value by the record that made it visible.
type Commit struct {
	Seq    uint64
	Vertex uint32
}

// LockHolder is a vertex in a task.
type LockHolder struct {
	Task   locks.TaskID
	Vertex uint32
}

// Outcome is what came of a report.
type Outcome uint8

// The outcomes. Their numbers are stored.
const (
	Noted     Outcome = iota // the job only reports
	Certified                // the certifier's own check decides both updates
	Stopped                  // an update that had no verdict yet will abort
	TooLate                  // both updates had their verdicts, or the job had settled or changed since
	Outdated                 // a recovery had undone it already
	Recovered
	Unrepaired // the job failed
)

// Incident is what came of each report of one record.
type Incident struct {
	Seq      uint64
	Outcomes []Outcome
	batch    locks.TaskID
}

// Attempt is one recovery.
type Attempt struct {
	Seq       uint64 // the violation record that began it
	Predicate string
	Round     int // of its first culprit
	Recovery  RecoveryLevel
	Culprits  []Commit
	Undone    uint64 // updates, once it has ended
}

func (s *State) repeated(batch locks.TaskID) bool {
	const searched = 64
	return slices.ContainsFunc(s.Incidents[max(0, len(s.Incidents)-searched):], func(i Incident) bool { return i.batch == batch })
}

func (s *State) judgeReports(batch locks.TaskID, reports []Violation) {
	incident := Incident{Seq: s.Seq, batch: batch}
	for _, report := range reports {
		s.Counts.Violations++
		s.Violated.Add(report.Predicate, 1)
		incident.Outcomes = append(incident.Outcomes, s.judgeReport(report))
	}
	s.Incidents = append(s.Incidents, incident)
}

func (s *State) judgeReport(report Violation) Outcome {
	switch {
	case report.Predicate == "" && !s.Rules.SkipReadValidation:
		return Certified
	case s.Rules.Recovery == ReportOnly || s.Stage == Failed:
		return Noted
	case s.Rules.Recovery == FailJob:
		s.fail(subject(report.Predicate) + " is violated")
		return Unrepaired
	case report.Predicate != "":
		return s.blame(report.Predicate, report.Culprit)
	}
	// As in the paper, an update that hears of its violation in time is not written.
	var later Commit
	outcome := TooLate
	for _, holder := range report.LockHolders {
		if seq, judged := s.judgedAt(holder.Task); !judged {
			s.doomed[holder] = struct{}{}
			outcome = Stopped
		} else if seq > later.Seq {
			later = Commit{Seq: seq, Vertex: holder.Vertex}
		}
	}
	if outcome == Stopped || s.Rules.Recovery == AbortTask {
		return outcome
	}
	return s.blame("", later)
}

// judgedAt looks from the end, since reports follow their tasks closely.
func (s *State) judgedAt(task locks.TaskID) (seq uint64, judged bool) {
	const searched = 4096
	for _, verdict := range slices.Backward(s.History[max(0, len(s.History)-searched):]) {
		if verdict.Task == task {
			return verdict.Seq, true
		}
	}
	return 0, false
}

// blame halts the job for a recovery, or adds a culprit to the one under way.
func (s *State) blame(predicate string, culprit Commit) Outcome {
	if culprit.Seq < max(s.Changes.EditSeq, s.Changes.SettledSeq) {
		return TooLate
	}
	if culprit.Seq > 0 && culprit.Seq == s.Changes.EditSeq {
		s.fail(fmt.Sprintf("%s is violated by a change to the graph, which no recovery can take back", subject(predicate)))
		return Unrepaired
	}
	if culprit.Seq == 0 {
		s.fail(fmt.Sprintf("%s is violated by the start values, which no recovery can change", subject(predicate)))
		return Unrepaired
	}
	round, kept := s.RoundOf(culprit.Seq)
	// A synchronous write may have been staged anywhere in its round.
	forgotten := culprit.Seq <= s.Checkpoints[0] || kept && s.Rules.Synchronous && s.Checkpoints[0] > 0 && s.History[0].Round == round
	if !kept && !forgotten || s.undone(predicate, culprit) {
		return Outdated
	}
	if s.Stage != Recovering {
		// The job's own recovery is tried twice, and then each harsher one once.
		returns := 0
		for _, earlier := range s.Recoveries {
			if earlier.Predicate == predicate && earlier.Round >= round {
				returns++
			}
		}
		level := int(s.Rules.Recovery) + max(0, returns-1)
		if level > int(Restart) {
			s.fail(fmt.Sprintf("%s is still violated after %d recoveries, the last of them a restart", subject(predicate), returns))
			return Unrepaired
		}
		s.Recoveries = append(s.Recoveries, Attempt{Seq: s.Seq, Predicate: predicate, Round: round, Recovery: RecoveryLevel(level)})
	}
	attempt := &s.Recoveries[len(s.Recoveries)-1]
	attempt.Culprits = append(attempt.Culprits, culprit)
	if forgotten {
		attempt.Recovery = Restart
	}
	s.Stage = Recovering
	s.RoundStartSeq = s.Seq // a state that was worked out without this culprit is now void
	return Recovered
}

func subject(predicate string) string {
	if predicate == "" {
		return "mutual exclusion"
	}
	return fmt.Sprintf("the predicate %q", predicate)
}

// undone reports whether a recovery has taken a culprit back. A predicate blames a write, which
// any update of the record may have made. A broken lock blames the vertex's own update.
func (s *State) undone(predicate string, culprit Commit) bool {
	repaired := func(a Attempt) bool { return a.Seq < s.LastRestoreSeq && slices.Contains(a.Culprits, culprit) }
	verdict := s.VerdictOf(culprit.Seq)
	switch {
	case slices.ContainsFunc(s.Recoveries, repaired):
		return true
	case verdict == nil:
		return false
	case predicate != "":
		return slices.Contains(verdict.Unwritten, culprit.Vertex)
	}
	return slices.ContainsFunc(verdict.Aborts, func(a Abort) bool { return a.Cause == Undone && a.Vertex == culprit.Vertex })
}

// VerdictOf returns a record's verdict, or nil if it does not count or is no longer kept.
func (s *State) VerdictOf(seq uint64) *Verdict {
	at, found := slices.BinarySearchFunc(s.History, seq, func(v Verdict, seq uint64) int { return cmp.Compare(v.Seq, seq) })
	if !found {
		return nil
	}
	return &s.History[at]
}

// RoundOf returns the round of a record whose verdict is kept.
func (s *State) RoundOf(seq uint64) (round int, kept bool) {
	if verdict := s.VerdictOf(seq); verdict != nil {
		return verdict.Round, true
	}
	return 0, false
}
