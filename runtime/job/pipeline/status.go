package pipeline

import (
	"slices"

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
		total.Workers = before.Workers
		total.Replicas = before.Replicas
	}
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
