package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

const (
	home = 0 // the journal's region
	// homeExcess bounds what the home region may do beyond its share, at one vertex in so many of the round.
	homeExcess = 16
)

// nextRegion picks the region that has been given least, so each does an equal share.
// A region with no workers is passed over, and does not make up for it later.
func (s *Scheduler) nextRegion(capacities []int) (region int, free bool) {
	if capacities[home] > 0 && s.belongsAtHome() {
		return home, s.inFlightIn(home) < capacities[home]
	}
	region = -1
	for r := range capacities {
		if (capacities[r] > 0 || s.roster.settling()) && (region < 0 || s.assigned[r] < s.assigned[region]) {
			region = r
		}
	}
	if region < 0 {
		return 0, false
	}
	for r := range capacities {
		s.assigned[r] = max(s.assigned[r], s.assigned[region])
	}
	return region, s.inFlightIn(region) < capacities[region]
}

// belongsAtHome reports whether everything waits for the next task, which then runs beside the journal. That is so of
// a change, of a graph's only part, of tasks that conflicts keep from overlapping, and, within the regions' shares, of a round's last retries.
func (s *Scheduler) belongsAtHome() bool {
	if len(s.spec.Parts) == 1 || s.window.collapsed() || s.stage == certifier.Done {
		return true
	}
	lastOfRound := s.backlog.cursor == len(s.backlog.fresh)
	return lastOfRound && s.assigned[home] <= slices.Min(s.assigned)+s.Active()/homeExcess+s.spec.Settings.Batch
}

func (s *Scheduler) inFlightIn(region int) (tasks int) {
	for _, t := range s.inFlight {
		if t.region == region {
			tasks++
		}
	}
	return tasks
}
