package scheduler

import (
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

const (
	// A program is costly past these, which are far above the engine's own cost.
	costlyUpdate, costlyRead = 20 * time.Microsecond, time.Microsecond
	// A shorter task may only have met a pause of its process.
	leastEvidence = 5 * time.Millisecond
	// costlyTask is short enough that no worker idles long at a round's end.
	costlyTask = 100 * time.Millisecond
	// taskBytes is the size of record to aim for when values or contributions are large.
	taskBytes = 2 << 20
)

// cost is what the latest tasks show of an update's time and size.
type cost struct {
	perUpdate time.Duration // zero unless the program is costly
	bytes     int
}

func (c *cost) observe(record *certifier.Record) {
	updates := len(record.Vertices) + record.RanOn - len(record.Doomed)
	if record.Kind != certifier.KindTask || updates <= 0 {
		return
	}
	// A task that commits whole has one merged contribution, however many updates it has.
	size := record.Size()
	if len(record.Ends) == 0 {
		size -= len(record.Contributions)
	}
	c.bytes = size / updates

	took := record.Times.Computed
	cheap := time.Duration(updates)*costlyUpdate + time.Duration(len(record.Reads))*costlyRead
	switch each := took / time.Duration(updates); {
	case took <= cheap:
		c.perUpdate = 0
	case took > leastEvidence:
		c.perUpdate = each
	default:
		c.perUpdate = min(c.perUpdate, each)
	}
}

// taskSize returns how many vertices, up to a batch, a task should have, and whether the program is costly.
func (c *cost) taskSize(batch int) (size int, costly bool) {
	size = min(batch, 1+taskBytes/max(c.bytes, 1))
	if c.perUpdate == 0 {
		return size, false
	}
	return min(size, 1+int(costlyTask/c.perUpdate)), true
}
