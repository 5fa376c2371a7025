package hvc

import (
	"math"
	"time"
)

// Infinite is the epsilon that assumes nothing about physical clocks, and so
// makes a Clock a plain vector clock.
const Infinite time.Duration = math.MaxInt64

// Clock holds, for each server, the latest physical time known to have passed
// there. Zero means that nothing is known, as does a missing entry.
type Clock []int64

// At returns the entry for a server.
func (c Clock) At(server int) int64 {
	if server < len(c) {
		return c[server]
	}
	return 0
}

// Merge raises c to at least other in every entry. Like append, it may reuse
// c, and it grows c if needed.
func (c Clock) Merge(other Clock) Clock {
	for len(c) < len(other) {
		c = append(c, 0)
	}
	for i, t := range other {
		c[i] = max(c[i], t)
	}
	return c
}

// Less reports whether c is nowhere above other and somewhere below it.
func (c Clock) Less(other Clock) bool {
	below := false
	for i := range max(len(c), len(other)) {
		mine := c.At(i)
		theirs := other.At(i)
		if mine > theirs {
			return false
		}
		below = below || mine < theirs
	}
	return below
}

// Process is the clock of one server.
type Process struct {
	self    int
	epsilon time.Duration
	clock   Clock
}

// NewProcess returns the clock of server self, one of servers. Epsilon bounds
// how far any two servers' physical clocks differ.
func NewProcess(self, servers int, epsilon time.Duration) *Process {
	return &Process{self: self, epsilon: epsilon, clock: make(Clock, servers)}
}

// Advance stamps an event at physical time now: the receipt of a message that
// carried a clock or, if carried is nil, a send or a local event. Every event
// gets a later stamp than the last, even if physical time stalls or steps back.
// The result is valid until the next call.
func (p *Process) Advance(now int64, carried Clock) Clock {
	p.clock.Merge(carried[:min(len(carried), len(p.clock))])
	p.clock[p.self] = max(now, p.clock[p.self]+1)
	if floor := defaultEntry(now, p.epsilon); floor > 0 {
		for i, t := range p.clock {
			p.clock[i] = max(t, floor)
		}
	}
	return p.clock
}

// Clock returns the latest stamp. It is valid until the next Advance.
func (p *Process) Clock() Clock { return p.clock }

// defaultEntry is what physical time alone tells of the other servers.
func defaultEntry(now int64, epsilon time.Duration) int64 {
	return max(0, max(0, now)-int64(epsilon))
}
