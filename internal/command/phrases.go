package command

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// brokenLocksPhrase leaves the user's predicates to be named, if they were counted apart.
func brokenLocksPhrase(s job.Status) string {
	if !s.CountsApart() {
		return counted(s.Violations, "violation", "violations")
	}
	return counted(s.BrokenLocks, "broken lock", "broken locks")
}

func predicatePhrase(predicate certifier.PredicateCount) string {
	return fmt.Sprintf("the predicate %q, %s", predicate.Name, counted(predicate.Violations, "violation", "violations"))
}

// progressPhrase gives the job's share and time left where they are known, and otherwise its round and convergence.
func progressPhrase(s job.Status) string {
	share, known := s.Share()
	if !known {
		return roundPhrase(s)
	}
	return fmt.Sprintf("%d%%, %s", int(100*share), forecastPhrase(s))
}

func forecastPhrase(s job.Status) string {
	if s.SecondsLeft == 0 {
		return roundPhrase(s)
	}
	left := time.Duration(math.Ceil(s.SecondsLeft)) * time.Second
	return fmt.Sprintf("about %s left, %s", left, roundPhrase(s))
}

func roundPhrase(s job.Status) string {
	var text strings.Builder
	text.WriteString("round " + grouped(s.Round+1))
	if s.Rounds > 0 && s.Convergence == nil {
		text.WriteString(" of " + grouped(s.Rounds))
	}
	if c := s.Convergence; c != nil {
		fmt.Fprintf(&text, ", residual %.2g (tolerance %g),", c.Residual, c.Tolerance)
	}
	text.WriteString(" with ")
	if s.Active > 0 && s.Rounds == 0 {
		return text.String() + grouped(s.Pending) + " of " + counted(s.Active, "active vertex", "active vertices") + " to go"
	}
	return text.String() + counted(s.Pending, "vertex", "vertices") + " to go"
}

func delayPhrase(changes *job.ChangeStatus) string {
	if changes.DelaySeconds == 0 {
		return ""
	}
	const millisecondsInSecond = 1000
	return fmt.Sprintf("; the latest settled in %.1f ms", millisecondsInSecond*changes.DelaySeconds)
}

// checkPhrase is for a job that is done.
func checkPhrase(s job.Status) string {
	switch s.Check {
	case job.CheckPassed:
		return "the result passed its check"
	case job.CheckFailed:
		return s.CheckFailure
	case job.CheckAbsent:
		return "the app has no check"
	}
	return "the result has not been checked"
}

// findingRows tell of the job's violations, and of its check.
func findingRows(s job.Status) (rows []statusRow) {
	if s.BrokenLocks > 0 || !s.CountsApart() {
		rows = append(rows, statusRow{"monitors", brokenLocksPhrase(s)})
	}
	for _, predicate := range s.Violated {
		rows = append(rows, statusRow{"violated", predicatePhrase(predicate)})
	}
	if s.State == job.Done {
		rows = append(rows, statusRow{"check", checkPhrase(s)})
	}
	return rows
}
