package hvc

import "time"

// Interval is a stretch of one server's history, from the event stamped Start
// up to the event stamped End.
type Interval struct {
	Server int   `json:"server"`
	Start  Clock `json:"start"`
	End    Clock `json:"end"`
}

// Before reports whether a certainly ended before b began.
func (a Interval) Before(b Interval, epsilon time.Duration) bool {
	return Precedes(a.Server, a.End, b.Server, b.Start, epsilon)
}

// Concurrent reports whether a and b may have overlapped. An uncertain order
// counts as an overlap, so that no violation is missed.
func (a Interval) Concurrent(b Interval, epsilon time.Duration) bool {
	return !a.Before(b, epsilon) && !b.Before(a, epsilon)
}

// Precedes is the paper's rule for whether an interval that ends at end on one
// server is certainly over when another starts at start: the clocks must be
// ordered and, if epsilon is finite, the physical times epsilon apart. On a
// single server the order is always certain.
func Precedes(endServer int, end Clock, startServer int, start Clock, epsilon time.Duration) bool {
	ended := end.At(endServer)
	started := start.At(startServer)
	if endServer == startServer {
		return ended <= started
	}
	if epsilon != Infinite && ended > started-int64(epsilon) {
		return false
	}
	return end.Less(start)
}
