package simulator

import "time"

// epoch is the wall time at which every run starts.
var epoch = time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC)

// event is a callback that is due. One that belongs to a process shares its crashes and freezes.
type event struct {
	at      time.Duration
	order   uint64
	process *process
	fire    func()
}

func (e *event) before(other *event) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// clock is the virtual time and a heap of events. The heap is written out because
// container/heap would allocate for each event, and a run is little else.
type clock struct {
	now       time.Duration
	scheduled uint64
	heap      []event
}

func (c *clock) after(delay time.Duration, p *process, fire func()) {
	c.scheduled++
	e := event{at: c.now + max(delay, 0), order: c.scheduled, process: p, fire: fire}
	c.heap = append(c.heap, e)
	at := len(c.heap) - 1
	for ; at > 0 && e.before(&c.heap[(at-1)/2]); at = (at - 1) / 2 {
		c.heap[at] = c.heap[(at-1)/2]
	}
	c.heap[at] = e
}

// advance moves the time on to the next event, and returns it.
func (c *clock) advance() (next event, ok bool) {
	size := len(c.heap) - 1
	if size < 0 {
		return next, false
	}
	next = c.heap[0]
	last := c.heap[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && c.heap[child+1].before(&c.heap[child]) {
			child++
		}
		if last.before(&c.heap[child]) {
			break
		}
		c.heap[at] = c.heap[child]
		at = child
	}
	c.heap[at] = last
	c.heap[size] = event{}
	c.heap = c.heap[:size]
	c.now = next.at
	return next, true
}
