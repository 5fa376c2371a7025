package job

// CheckOutcome is what came of a program's own check of its result.
type CheckOutcome string

// The outcomes.
const (
	CheckPassed  CheckOutcome = "passed"
	CheckFailed  CheckOutcome = "failed"
	CheckSkipped CheckOutcome = "skipped"
	CheckAbsent  CheckOutcome = "none"
)

// Wrong reports whether the job is done, and its result has failed its check.
func (s Status) Wrong() bool { return s.State == Done && s.Check == CheckFailed }

// PredicateViolations returns how many of the violations were of the user's predicates.
func (s Status) PredicateViolations() (violations uint64) {
	for _, predicate := range s.Violated {
		violations += predicate.Violations
	}
	return violations
}

// CountsApart reports whether each violation is known to be of a lock, or of which predicate.
func (s Status) CountsApart() bool { return s.BrokenLocks+s.PredicateViolations() == s.Violations }
