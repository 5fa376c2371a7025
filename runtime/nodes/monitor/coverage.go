package monitor

import (
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const skippedCommits detect.Reason = "the replicas caught up past some commits"

// coverage follows how much of the journal a monitor has checked.
type coverage struct {
	servers []progress
	views   int    // the most replicas that a predicate needs to see a state
	checked uint64 // every server that is not lost has shown the journal through here
}

type progress struct {
	searched wire.Progress
	claimed  wire.Progress // true once the monitor has the batches before it
}

func newCoverage(spec *job.Spec) coverage {
	c := coverage{servers: make([]progress, spec.Settings.Servers), views: 1}
	for _, p := range spec.Predicates {
		c.views = max(c.views, p.Views)
	}
	return c
}

// hear takes a detector's word on its progress. An earlier claim keeps its
// place until it is met, or under steady reordering none ever would be.
func (c *coverage) hear(monitor *detect.Monitor, server int, claim wire.Progress) {
	p := &c.servers[server]
	reached, _ := monitor.Reached(server)
	if p.claimed.Time <= reached {
		p.searched = p.claimed
		if claim.Time > p.claimed.Time {
			p.claimed = claim
		}
	}
	if p.claimed.Time <= reached {
		p.searched = p.claimed
	}
}

// advance raises checked, and reports whether it passed a state that too few replicas showed.
func (c *coverage) advance(monitor *detect.Monitor) (skipped bool) {
	through := uint64(math.MaxUint64)
	for server, p := range c.servers {
		if _, lost := monitor.Reached(server); !lost {
			through = min(through, p.searched.Applied)
		}
	}
	if through == math.MaxUint64 || through <= c.checked {
		return false
	}
	for _, p := range c.servers {
		for _, span := range p.searched.Skipped {
			if first := max(span.First, c.checked+1); first <= min(span.Last, through) && c.witnesses(first) < c.views {
				skipped = true
			}
		}
	}
	c.checked = through
	return skipped
}

// witnesses counts the servers that showed the state after a record.
func (c *coverage) witnesses(seq uint64) (count int) {
	for _, p := range c.servers {
		if seq <= p.searched.Applied && !slices.ContainsFunc(p.searched.Skipped, func(s wire.Span) bool { return s.First <= seq && seq <= s.Last }) {
			count++
		}
	}
	return count
}
