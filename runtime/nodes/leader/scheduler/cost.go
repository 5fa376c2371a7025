package scheduler

import (
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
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

	// A program is trivial under these, which are about what it costs to lock, journal and validate an update beside
	// others. The leader and the journal bear that one task at a time, so no number of workers would win it back.
	trivialUpdate, trivialRead = 150 * time.Nanosecond, 30 * time.Nanosecond
	// trivialEvidence is how much work must be seen, at those rates. A smaller job is over too soon to gain.
	trivialEvidence = 5 * time.Millisecond
	// trivialTaskTime is long enough to hide a task's round trips and its disk sync.
	trivialTaskTime = 25 * time.Millisecond
)

// cost is what the latest tasks show of an update's time and size.
type cost struct {
	perUpdate time.Duration // zero unless the program is costly
	bytes     int

	seen time.Duration // all that was allowed
	// The latest tasks' sums, each of which counts half as much as the next.
	updates       int
	took, allowed time.Duration
	trivial       bool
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
	reads := time.Duration(len(record.Reads) + record.UnlistedReads)
	c.weigh(updates, reads, took)

	cheap := time.Duration(updates)*costlyUpdate + reads*costlyRead
	switch each := took / time.Duration(updates); {
	case took <= cheap:
		c.perUpdate = 0
	case took > leastEvidence:
		c.perUpdate = each
	default:
		c.perUpdate = min(c.perUpdate, each)
	}
}

// weigh finds whether the program is trivial. It stays so until it takes twice as long, since each switch drains the workers.
func (c *cost) weigh(updates int, reads, took time.Duration) {
	allowed := time.Duration(updates)*trivialUpdate + reads*trivialRead
	c.seen += allowed
	c.updates = c.updates/2 + updates
	c.took = c.took/2 + took
	c.allowed = c.allowed/2 + allowed
	if c.took <= c.allowed && c.seen >= trivialEvidence {
		c.trivial = true
	} else if c.took > 2*c.allowed {
		c.trivial = false
	}
}

// trivialSize returns how many vertices a trivial program's task should have.
func (c *cost) trivialSize() int {
	return int(min(job.MaxBatch, time.Duration(c.updates)*trivialTaskTime/max(c.took, 1)))
}

// taskSize returns how many vertices, up to a batch, a task should have, and whether the program is costly.
func (c *cost) taskSize(batch int) (size int, costly bool) {
	size = min(batch, 1+taskBytes/max(c.bytes, 1))
	if c.perUpdate == 0 {
		return size, false
	}
	return min(size, 1+int(costlyTask/c.perUpdate)), true
}
