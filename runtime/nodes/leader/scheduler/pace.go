package scheduler

import "github.com/sanguine-graph/sanguine/monitor/certifier"

const (
	// Fewer batches than leastUseful beside a task are not worth its locks.
	leastUseful = 1
	// Who chooses a batch size means tasks to overlap, so at least leastChosen batches may.
	leastChosen = 2
	// Where tasks run one at a time they grow, by a factor and up to a size, to save round trips.
	elasticFactor, longestElasticTask = 8, 4096
	// Even a sparse graph conflicts everywhere when most of it runs at once, as it could with many workers.
	mostInFlight = 3 // one vertex in so many
	// More tasks may start than the window holds, so that quick ones can pass a slow one.
	lookaheadPercent, costlyLookaheadPercent = 150, 200
	// leastSharedTask keeps a small synchronous round from being cut into tasks that are all overhead.
	leastSharedTask = 2048
)

// inSingleFile reports whether conflicts, as over a hot spot, have left room for one task, and that task may grow.
// A batch is smaller the more workers there are, so without growing the job would be slower than on one.
func (s *Scheduler) inSingleFile() bool {
	return s.spec.Elastic && s.window.collapsed() && s.window.current == 1
}

// choosesSingleFile reports whether tasks may run strictly one at a time. Across a WAN each would cost a round trip.
func (s *Scheduler) choosesSingleFile() bool {
	return s.spec.Elastic && !s.spec.Synchronous && s.roster.regions == 1
}

// sparesReads reports whether a task that runs alone need not list its reads. A recovery needs them.
func (s *Scheduler) sparesReads() bool {
	return !s.state.Rules.SkipReadValidation && s.state.Rules.Recovery == certifier.ReportOnly
}

// pace returns the size of the next fresh task, and how many vertices after it may start before it ends.
func (s *Scheduler) pace(window int) (size, beside int) {
	b := &s.backlog
	batch := s.spec.Settings.Batch
	size, costly := s.cost.taskSize(batch)
	if s.spec.Synchronous {
		if s.spec.Elastic {
			size = min(size, max(len(b.fresh)/window+1, leastSharedTask))
		}
		return size, 0
	}
	if s.cost.trivial && s.choosesSingleFile() && s.sparesReads() {
		size, _ = s.cost.taskSize(max(batch, s.cost.trivialSize()))
		return size, 0
	}
	if s.inSingleFile() {
		size, _ = s.cost.taskSize(max(batch, longestElasticTask))
		return size, 0
	}
	if costly && s.roster.regions == 1 { // a lost lock costs little beside an idle worker
		return size, (window - 1) * costlyLookaheadPercent / 100 * size
	}

	next := b.fresh[min(b.cursor, len(b.fresh)-1)]
	vertices := min(s.spec.ConcurrencyLimit(next), max(s.state.Vertices()/mostInFlight, batch))
	tasks := vertices / size
	if !s.spec.Elastic {
		tasks = max(tasks, leastChosen)
	}
	if tasks < leastUseful {
		size, _ = s.cost.taskSize(max(batch, min(elasticFactor*batch, longestElasticTask)))
		return size, 0
	}
	ahead := (window - 1) * lookaheadPercent / 100
	return size, min(tasks, ahead) * size
}
