package pipeline

import (
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Total returns a running pipeline's status: that of its latest step, with the counts
// of the steps before it added.
func Total(before job.Status, name string, step job.Status) job.Status {
	total := step
	total.Step = before.Step + 1
	total.StepName = name
	total.State = job.Running
	total.Failure = ""
	total.Rounds = 0          // nobody knows how many steps will follow
	total.Conflicts = nil     // they name vertices by their place in the step's graph
	if step.Replicas == nil { // no leader has told of this step yet, and the fleet has not gone
		total.Leader = before.Leader
		total.Workers = before.Workers
		total.Replicas = before.Replicas
	}
	total.Progress = job.Progress{Convergence: step.Convergence, RoundSeconds: roundTimes(before, step)}
	total.BrokenLocks += before.BrokenLocks
	total.Violated = addViolated(before, step)
	total.Seq += before.Seq
	total.Round += before.Round
	total.Tasks += before.Tasks
	total.Committed += before.Committed
	total.Aborted += before.Aborted
	total.LockConflicts += before.LockConflicts
	total.Violations += before.Violations
	total.Unknown += before.Unknown
	total.Recoveries += before.Recoveries
	total.Undone += before.Undone
	total.ModeSwitches += before.ModeSwitches
	total.Malformed += before.Malformed
	total.UpdatesByRegion = slices.Clone(before.UpdatesByRegion)
	for region, updates := range step.UpdatesByRegion {
		if region == len(total.UpdatesByRegion) {
			total.UpdatesByRegion = append(total.UpdatesByRegion, 0)
		}
		total.UpdatesByRegion[region] += updates
	}
	return total
}

// roundTimes leaves out the earlier steps' if some of this step's are missing between them.
func roundTimes(before, step job.Status) []float64 {
	if len(step.RoundSeconds) < step.Round {
		return step.RoundSeconds
	}
	times := slices.Concat(before.RoundSeconds, step.RoundSeconds)
	return times[max(0, len(times)-job.TimedRounds):]
}

func addViolated(before, step job.Status) []certifier.PredicateCount {
	var tally certifier.Tally
	for _, predicate := range slices.Concat(before.Violated, step.Violated) {
		tally.Add(predicate.Name, predicate.Violations)
	}
	return tally.Predicates
}
