package scheduler

import (
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	// TickInterval is how often Tick must be called.
	TickInterval = 100 * time.Millisecond
	// LeaseTicks is how long a silent node counts as alive.
	LeaseTicks = 20

	maxRoster = 4096
)

// Roster is the job's live workers. A standby keeps one too, so that it can lead at once.
type Roster struct {
	regions int
	workers []rosterEntry
	age     int
}

type rosterEntry struct {
	address node.Address
	beat    *wire.WorkerBeat
	silence int
}

// NewRoster returns an empty roster.
func NewRoster(regions int) *Roster { return &Roster{regions: regions} }

// Heard takes a worker's heartbeat.
func (r *Roster) Heard(from node.Address, beat *wire.WorkerBeat) {
	entry := rosterEntry{address: from, beat: beat}
	if at := slices.IndexFunc(r.workers, func(e rosterEntry) bool { return e.address == from }); at >= 0 {
		r.workers[at] = entry
	} else if len(r.workers) < maxRoster {
		r.workers = append(r.workers, entry)
	}
}

// Tick forgets the workers that have been silent for a lease.
func (r *Roster) Tick() {
	r.age++
	for i := range r.workers {
		r.workers[i].silence++
	}
	r.workers = slices.DeleteFunc(r.workers, func(e rosterEntry) bool { return e.silence > LeaseTicks })
}

// capacities returns how many tasks each region's workers can hold.
func (r *Roster) capacities() []int {
	capacities := make([]int, r.regions)
	for _, e := range r.workers {
		capacities[e.address.Region(r.regions)] += min(e.beat.Capacity, job.MaxInFlight)
	}
	return capacities
}

// settling reports whether a region's workers may just not have been heard yet.
func (r *Roster) settling() bool { return r.age < LeaseTicks/2 }

// Statuses describes the workers, and sums the malformed messages that they dropped.
func (r *Roster) Statuses() (workers []job.WorkerStatus, malformed uint64) {
	for _, e := range r.workers {
		workers = append(workers, job.WorkerStatus{
			ID: e.address.ID, Region: e.address.Region(r.regions), Tasks: len(e.beat.Tasks), Waiting: e.beat.Waiting,
			Process: e.beat.Process,
		})
		malformed += e.beat.Malformed
	}
	return workers, malformed
}
