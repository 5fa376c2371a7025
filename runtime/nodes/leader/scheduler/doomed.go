package scheduler

import (
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// Violated takes a broken lock. At most one of its two updates can commit, so the
// one whose task started later, of those still in flight, is doomed.
func (c *Scheduler) Violated(entrants [2]certifier.LockHolder) {
	c.reported++
	a, b := c.find(entrants[0].Task), c.find(entrants[1].Task)
	if a > b {
		c.flights[a].doomed = append(c.flights[a].doomed, entrants[0].Vertex)
	} else if b > a {
		c.flights[b].doomed = append(c.flights[b].doomed, entrants[1].Vertex)
	}
}

// AbortEarly tells workers of their doomed vertices, as soon as it is known who has the task.
func (c *Scheduler) AbortEarly(tell func(holder node.Address, doomed *wire.Doomed)) {
	for _, f := range c.flights {
		if len(f.doomed) > 0 && f.holder.Role == node.Worker {
			tell(f.holder, &wire.Doomed{Task: locks.TaskID{Epoch: c.issued.Epoch, Number: f.number}, Vertices: f.doomed})
			f.doomed = nil
		}
	}
}
