package simulation

import (
	"fmt"
	"math"
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// auditor is the address from which the audit reads the replicas.
var auditor = node.Address{Role: node.Worker, ID: math.MaxUint64}

func (a *audit) tap(env node.Env, self node.Address) node.Env {
	switch self.Role {
	case node.Leader:
		return leaderTap{env, a}
	case node.Worker:
		return &workerTap{Env: env, audit: a}
	case node.Replica:
		r := &replicaTap{Env: env, audit: a, number: self.ID}
		for name := range a.ledger.start.Cells.Pages() {
			if store.RingOf(a.plan.Spec).HoldsPage(int(self.ID), name) {
				r.pages = append(r.pages, name)
			}
		}
		a.replicas[self.ID] = r
		return r
	}
	return env
}

// workerTap makes computing take time, which it does not in the simulator: each look at the clock finds it later.
type workerTap struct {
	node.Env
	audit *audit
	spent time.Duration
}

func (t *workerTap) Now() time.Time {
	t.spent += t.audit.updateTime
	return t.Env.Now().Add(t.spent)
}

func (t *workerTap) Send(to node.Address, payload []byte) {
	e, _ := wire.Decode(payload)
	if read, ok := e.Message.(*wire.GetPages); ok && read.Earliest && store.RingOf(t.audit.plan.Spec).Partitions() == 1 {
		t.audit.took(pageMiss)
	}
	t.Env.Send(to, payload)
}

// replicaTap tests every page that a replica sends. At each heartbeat it reads all of them itself.
type replicaTap struct {
	node.Env
	audit   *audit
	number  uint64
	receive func([]byte)

	pages  []uint32
	served *cells.Delta // at the last heartbeat
	locks  int
}

func (t *replicaTap) Listen(receive func([]byte)) {
	t.receive = receive
	t.Env.Listen(receive)
}

func (t *replicaTap) Send(to node.Address, payload []byte) {
	e, _ := wire.Decode(payload)
	switch m := e.Message.(type) {
	case *wire.ReplicaBeat:
		t.locks = m.Locks
		t.After(0, func() { t.receive(wire.Envelope{From: auditor, Message: &wire.GetPages{Names: t.pages}}.Encode()) })
	case *wire.Pages:
		t.check(m.Parcel.Delta)
		if to == auditor {
			t.served = m.Parcel.Delta
			return
		}
		if m.Parcel.Ticket != 0 {
			t.audit.took(sharedPages)
		}
	}
	t.Env.Send(to, payload)
}

func (t *replicaTap) check(served *cells.Delta) {
	view, fits := cells.NewView(t.audit.plan.Spec.CellFormats()).With(served)
	if !fits {
		t.audit.breach(onVerdict, "replica %d serves pages of another job", t.number)
		return
	}
	for cell := range view.Cells() {
		if view.Page(view.Formats.PageOf(cell)) != nil {
			t.audit.ledger.checkServed(t.number, served.Seq, cell, view.Value(cell))
		}
	}
}

// leaderTap notes the rare paths that a leader takes, and lets a job linger.
type leaderTap struct {
	node.Env
	audit *audit
}

func (t leaderTap) Enqueue(region int, payload []byte) {
	e, _ := wire.Decode(payload)
	task := e.Message.(*wire.Task)
	spec := t.audit.plan.Spec
	if task.Costly {
		t.audit.took(costlyTasks)
	}
	if spec.Elastic && !spec.RunsOn() && len(task.Vertices) > max(spec.Settings.Batch, spec.Hubs) {
		t.audit.took(elasticTasks)
	}
	t.Env.Enqueue(region, payload)
}

func (t leaderTap) Send(to node.Address, payload []byte) {
	e, _ := wire.Decode(payload)
	switch m := e.Message.(type) {
	case *wire.Refill:
		if !m.First {
			t.audit.took(longCatchUp)
		}
	case *wire.Feed:
		if m.TooLarge {
			t.audit.took(largeFeed)
		}
	}
	t.Env.Send(to, payload)
}

// Save holds a lingering job's last snapshot back until the replicas have settled. They are
// thrown away at a job's end, so only before it can they be asked to converge.
func (t leaderTap) Save(name string, data []byte, done func(error)) {
	if state, err := certifier.Restore(data); t.audit.lingers && err == nil && state.Stage == certifier.Done {
		t.audit.unsettled = t.audit.checkSettled(state)
		if t.audit.unsettled != nil {
			t.After(250*time.Millisecond, func() { t.Save(name, data, done) })
			return
		}
	}
	t.Env.Save(name, data, done)
}

// checkSettled needs only each replica's position, since what it served there has been checked.
func (a *audit) checkSettled(final *certifier.State) error {
	for number, r := range a.replicas {
		switch {
		case r.served == nil || len(r.served.Pages) != len(r.pages):
			return fmt.Errorf("replica %d does not serve all its pages", number)
		case r.locks > 0:
			return fmt.Errorf("replica %d still holds %d locks", number, r.locks)
		case r.served.Seq < final.Cells.Seq:
			return fmt.Errorf("replica %d has not converged", number)
		}
	}
	return nil
}
