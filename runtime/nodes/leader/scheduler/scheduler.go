package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Scheduler issues one job's tasks for as long as its monitor leads.
type Scheduler struct {
	spec   *job.Spec
	state  *certifier.State
	roster *Roster

	issued   locks.TaskID
	flights  []*flight // in the order issued
	assigned []int     // vertices given to each region
	window   window
	adapter  adapter
	reported int // violations since the last verdict
	cost     cost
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
	fresh    bool // its vertices are all the pending ones from its first to its last
	limit    int  // no fresh vertex from this index on is issued while it flies
	alone    bool // nothing else is issued while it flies
	silence  int
	strong   bool
	holder   node.Address // once a heartbeat has named it
	doomed   []uint32     // vertices that the holder has yet to hear of
}

// New returns a scheduler for the state's epoch. It reads the state and never changes it.
func New(spec *job.Spec, state *certifier.State, roster *Roster) *Scheduler {
	c := &Scheduler{
		spec: spec, state: state, roster: roster, issued: locks.TaskID{Epoch: state.Epoch},
		assigned: make([]int, roster.regions), window: window{share: 1}, lease: LeaseTicks,
		adapter: adapter{threshold: spec.Settings.AdaptAbove},
	}
	c.replan()
	return c
}

func (c *Scheduler) replan() {
	c.opened, c.phase, c.flights, c.horizon = c.state.RoundStartSeq, c.state.Phase, nil, 0
	if c.phase == certifier.Updating {
		c.backlog = newBacklog(c.state.Pending, c.spec.Hubs)
	} else if c.backlog == nil {
		c.backlog = &backlog{}
	}
}

// Active returns the number of vertices in the round, as far as this scheduler saw it.
func (c *Scheduler) Active() int { return len(c.backlog.fresh) }

// Flights lists the tasks whose locks must stay.
func (c *Scheduler) Flights() wire.Flights {
	flights := wire.Flights{Issued: c.issued}
	for _, f := range c.flights {
		flights.Open = append(flights.Open, f.number)
	}
	return flights
}

func (c *Scheduler) find(task locks.TaskID) int {
	return slices.IndexFunc(c.flights, func(f *flight) bool { return task == locks.TaskID{Epoch: c.issued.Epoch, Number: f.number} })
}

// Judged follows each record. Whatever its task left pending goes back to be issued again.
func (c *Scheduler) Judged(record *certifier.Record, verdict certifier.Verdict) {
	c.cost.observe(record)
	at := c.find(verdict.Task)
	// A task from before the last switch says nothing of the setting that holds now.
	if at >= 0 && c.spec.Settings.Mode == job.Adaptive && c.flights[at].strong == c.adapter.strong {
		sample := min(c.window.current*c.spec.Settings.Batch, c.spec.Graph.Vertices/8)
		c.adapter.observe(len(c.flights[at].vertices), max(len(verdict.Aborts), c.reported), len(record.Losers), sample)
		c.reported = 0
	}
	if c.state.RoundStartSeq != c.opened || c.state.Phase != c.phase {
		c.replan()
	} else if at >= 0 {
		f := c.flights[at]
		c.flights, c.lease = slices.Delete(c.flights, at, at+1), LeaseTicks
		returned := c.backlog.giveBack(f.vertices, c.state.Pending, true)
		c.window.observe(len(f.vertices), returned, c.spec.Settings.Batch)
	}
}
