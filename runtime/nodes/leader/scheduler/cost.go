package scheduler

import (
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

const (
	// A program is costly past these, which are some twenty times the engine's own cost.
	costlyUpdate, costlyRead = 20 * time.Microsecond, time.Microsecond
	// A shorter task may only have met a pause of its process.
	leastEvidence = 5 * time.Millisecond
	// costlyTask is short enough that no worker idles long at a round's end.
	costlyTask = 100 * time.Millisecond
)

// cost is how long an update takes if the program is costly, and otherwise zero.
type cost struct{ perUpdate time.Duration }

func (c *cost) observe(record *certifier.Record) {
	var bound time.Duration
	for i := range record.Updates {
		bound += costlyUpdate + time.Duration(len(record.Updates[i].Reads))*costlyRead
	}
	switch took := time.Duration(record.Times.Ran - record.Times.Read); {
	case len(record.Updates) == 0:
	case took <= bound:
		c.perUpdate = 0
	case took > leastEvidence:
		c.perUpdate = took / time.Duration(len(record.Updates))
	}
}

// taskSize returns the size of a costly program's tasks, and whether the program is costly.
func (c *cost) taskSize(batch int) (size int, costly bool) {
	if c.perUpdate == 0 {
		return batch, false
	}
	return min(batch, 1+int(costlyTask/c.perUpdate)), true
}
