package detect

import (
	"cmp"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
)

// history is one server's local states, as far as some candidates tell them
// apart. State i lasts from events[i-1] to events[i]. The first has no start
// and the last no end, and no term is known to hold in either.
type history struct {
	events []hvc.Clock
	holds  []uint64 // the terms of each state
}

// cut picks one state of each server.
type cut [MaxServers]int32

// lattice is the servers' histories, with the order between their states.
type lattice struct {
	epsilon   time.Duration
	histories []history
}

func (l *lattice) build(m *Monitor, candidates []*candidate) {
	l.epsilon = m.config.Epsilon
	if l.histories == nil {
		l.histories = make([]history, m.config.Servers)
	}
	for server := range l.histories {
		h := &l.histories[server]
		h.events = h.events[:0]
		for _, c := range candidates {
			if int(c.server) == server {
				interval := m.interval(c)
				h.events = append(h.events, interval.Start, interval.End)
			}
		}
		slices.SortFunc(h.events, func(a, b hvc.Clock) int { return cmp.Compare(a[server], b[server]) })
		h.events = slices.CompactFunc(h.events, func(a, b hvc.Clock) bool { return a[server] == b[server] })
		h.holds = append(h.holds[:0], make([]uint64, len(h.events)+1)...)
	}
	for _, c := range candidates {
		for state, last := l.states(m.interval(c)); state <= last; state++ {
			l.histories[c.server].holds[state] |= 1 << c.term
		}
	}
}

// states returns the first and last state within a candidate's interval.
func (l *lattice) states(i hvc.Interval) (first, last int32) {
	find := func(event hvc.Clock) int32 {
		n, _ := slices.BinarySearchFunc(l.histories[i.Server].events, event[i.Server],
			func(e hvc.Clock, time int64) int { return cmp.Compare(e[i.Server], time) })
		return int32(n)
	}
	return find(i.Start) + 1, find(i.End)
}

// blocker returns another server whose state in c ends before the given state
// of server starts, or -1. A consistent cut cannot hold both.
func (l *lattice) blocker(c *cut, server int, state int32) int {
	if state == 0 {
		return -1
	}
	start := l.histories[server].events[state-1]
	for other, h := range l.histories {
		if other != server && int(c[other]) < len(h.events) && hvc.Precedes(other, h.events[c[other]], server, start, l.epsilon) {
			return other
		}
	}
	return -1
}

// nextHolding returns the first state of server after the one in c where term
// holds, or -1. It also returns -1 if term holds in c already.
func (l *lattice) nextHolding(c *cut, server, term int) int32 {
	later := l.histories[server].holds[c[server]:]
	if n := slices.IndexFunc(later, func(terms uint64) bool { return terms&(1<<term) != 0 }); n > 0 {
		return c[server] + int32(n)
	}
	return -1
}
