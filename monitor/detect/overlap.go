package detect

import (
	"math"
	"slices"
	"sort"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
)

// overlaps arranges a chain so that a backlog costs little to search. A lane is
// one term's candidates at one server, oldest first. They follow one another,
// so those that overlap any interval are a range, found by bisection.
type overlaps struct {
	*Monitor
	lanes [][]*candidate
	fresh []*candidate
}

// arrange also brings ch.terms up to date.
func (m *Monitor) arrange(ch *chain) overlaps {
	o := overlaps{Monitor: m}
	servers := len(m.feeds)
	ch.terms = 0
	for c := ch.newest; c != nil; c = c.older {
		lane := int(c.term)*servers + int(c.server)
		for len(o.lanes) <= lane {
			o.lanes = append(o.lanes, nil)
		}
		o.lanes[lane] = append(o.lanes[lane], c)
		ch.terms |= 1 << c.term
		if c.fresh {
			o.fresh = append(o.fresh, c)
		}
	}
	o.lanes = slices.DeleteFunc(o.lanes, func(lane []*candidate) bool { return lane == nil })
	for _, lane := range o.lanes {
		slices.Reverse(lane)
	}
	return o
}

// overlapping returns the candidates that are concurrent with any of others.
func (o overlaps) overlapping(others ...*candidate) (found []*candidate) {
	ranges := make([][2]int, len(others))
	epsilon := o.config.Epsilon
	for _, lane := range o.lanes {
		for i, other := range others {
			interval := o.interval(other)
			ranges[i] = [2]int{
				sort.Search(len(lane), func(n int) bool { return !o.interval(lane[n]).Before(interval, epsilon) }),
				sort.Search(len(lane), func(n int) bool { return interval.Before(o.interval(lane[n]), epsilon) }),
			}
		}
		slices.SortFunc(ranges, func(a, b [2]int) int { return a[0] - b[0] })
		done := 0
		for _, r := range ranges {
			if from := max(done, r[0]); from < r[1] {
				found = append(found, lane[from:r[1]]...)
				done = r[1]
			}
		}
	}
	return found
}

// refresh leaves fresh only the candidates that an open one may yet reach, and
// returns the servers of those open ones.
func (o overlaps) refresh() (waits uint64) {
	for _, c := range o.fresh {
		c.fresh = false
	}
	var open uint64
	for _, lane := range o.lanes {
		last := lane[len(lane)-1]
		open |= bit(last.end == nil) << last.server
	}
	for server := range o.feeds {
		if open&(1<<server) == 0 {
			continue
		}
		for _, lane := range o.lanes {
			for _, c := range slices.Backward(lane) {
				if !hvc.Precedes(server, *o.feeds[server].mark, int(c.server), *c.start, o.config.Epsilon) {
					break
				}
				c.fresh = true
				waits |= 1 << server
			}
		}
	}
	return waits
}

// earliest returns the physical time of the first start.
func (o overlaps) earliest() int64 {
	first := int64(math.MaxInt64)
	for _, lane := range o.lanes {
		first = min(first, (*lane[0].start)[lane[0].server])
	}
	return first
}
