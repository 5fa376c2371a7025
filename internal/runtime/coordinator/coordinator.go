package coordinator

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/locks"
	"github.com/sanguine-graph/sanguine/internal/monitor/certifier"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
)

const maxLeaseTicks = 16 * LeaseTicks

// Coordinator issues one job's tasks for as long as its monitor leads.
type Coordinator struct {
	spec   *job.Spec
	state  *certifier.State
	roster *Roster

	issued   locks.TaskID
	flights  []*flight // in the order issued
	assigned []int     // vertices given to each region
	window   window
	lease    int

	opened  uint64
	phase   certifier.Phase
	backlog *backlog
	horizon int // the latest limit promised to a task
}

// flight is a task that has no verdict yet.
type flight struct {
	number   uint64
	region   int
	vertices []uint32
	limit    int  // no fresh vertex from this index on is issued while it flies
	alone    bool // nothing else is issued while it flies
	silence  int
}

// New returns a coordinator for the state's epoch. It reads the state and never changes it.
func New(spec *job.Spec, state *certifier.State, roster *Roster) *Coordinator {
	c := &Coordinator{
		spec: spec, state: state, roster: roster, issued: locks.TaskID{Epoch: state.Epoch},
		assigned: make([]int, roster.regions), window: window{share: 1}, lease: LeaseTicks,
	}
	c.replan()
	return c
}

func (c *Coordinator) replan() {
	c.opened, c.phase, c.flights, c.horizon = c.state.Opened, c.state.Phase, nil, 0
	if c.phase == certifier.Updating {
		c.backlog = newBacklog(c.state.Pending, c.spec.Hubs)
	} else if c.backlog == nil {
		c.backlog = &backlog{}
	}
}

// Active returns the number of vertices in the round, as far as this coordinator saw it.
func (c *Coordinator) Active() int { return len(c.backlog.fresh) }

// Flights lists the tasks whose locks must stay.
func (c *Coordinator) Flights() wire.Flights {
	flights := wire.Flights{Issued: c.issued}
	for _, f := range c.flights {
		flights.Open = append(flights.Open, f.number)
	}
	return flights
}

func (c *Coordinator) find(task locks.TaskID) int {
	return slices.IndexFunc(c.flights, func(f *flight) bool { return task == locks.TaskID{Epoch: c.issued.Epoch, Number: f.number} })
}

// Judged follows each record. Whatever its task left pending goes back to be issued again.
func (c *Coordinator) Judged(task locks.TaskID) {
	if c.state.Opened != c.opened || c.state.Phase != c.phase {
		c.replan()
		return
	}
	if at := c.find(task); at >= 0 {
		f := c.flights[at]
		c.flights, c.lease = slices.Delete(c.flights, at, at+1), LeaseTicks
		returned := c.backlog.giveBack(f.vertices, c.state.Pending, true)
		c.window.observe(len(f.vertices), returned, c.spec.Settings.Batch)
	}
}

// Renew extends the leases of the tasks that a worker holds.
func (c *Coordinator) Renew(tasks []locks.TaskID) {
	for _, task := range tasks {
		if at := c.find(task); at >= 0 {
			c.flights[at].silence = 0
		}
	}
}

// Tick gives up the tasks that no worker has claimed for a lease, and returns their number.
// The lease doubles while that goes on, so that even a very slow program gets through.
func (c *Coordinator) Tick() (expired int) {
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
