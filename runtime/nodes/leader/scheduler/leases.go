package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const maxLeaseTicks = 16 * LeaseTicks

// Renew extends the leases of the tasks that a worker holds.
func (c *Scheduler) Renew(holder node.Address, tasks []locks.TaskID) {
	for _, task := range tasks {
		if at := c.find(task); at >= 0 {
			c.flights[at].silence, c.flights[at].holder = 0, holder
		}
	}
}

// Tick gives up the tasks that no worker has claimed for a lease, and returns their number.
// The lease doubles while that goes on, so that even a very slow program gets through.
func (c *Scheduler) Tick() (expired int) {
	c.flights = slices.DeleteFunc(c.flights, func(f *flight) bool {
		if f.silence++; f.silence <= c.lease {
			return false
		}
		c.backlog.giveBack(f.vertices, c.state.Pending, false)
		expired++
		return true
	})
	if expired > 0 {
		c.lease = min(2*c.lease, maxLeaseTicks)
	}
	return expired
}
