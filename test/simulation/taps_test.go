package simulation

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// auditor is the address from which the audit reads the replicas.
var auditor = node.Address{Role: node.Worker, ID: math.MaxUint64}

// question names a read, so that its answer can be matched to its slots.
type question struct {
	from    node.Address
	request uint64
}

func (a *audit) tap(env node.Env, self node.Address) node.Env {
	switch self.Role {
	case node.Leader:
		if a.lingers {
			return lingerer{env, a}
		}
	case node.Worker:
		return workerTap{env, a}
	case node.Replica:
		r := &replicaTap{Env: env, audit: a, number: self.ID}
		for slot := range uint32(a.plan.Spec.Slots) {
			if store.RingOf(a.plan.Spec).Holds(int(self.ID), slot) {
				r.slots = append(r.slots, slot)
			}
		}
		a.replicas[self.ID] = r
		return r
	}
	return env
}

// workerTap notes which cells a worker asks for.
type workerTap struct {
	node.Env
	audit *audit
}

func (t workerTap) Send(to node.Address, payload []byte) {
	if to.Role == node.Replica {
		e, _ := wire.Decode(payload)
		if read, ok := e.Message.(*wire.GetCells); ok {
			t.audit.asked[question{e.From, e.Request}] = read.Slots
		}
	}
	t.Env.Send(to, payload)
}

// replicaTap tests every cell that a replica serves. At each heartbeat it reads all of them itself.
type replicaTap struct {
	node.Env
	audit   *audit
	number  uint64
	receive func([]byte)

	slots  []uint32
	served []entry // at the last heartbeat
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
		t.After(0, func() { t.receive(wire.Envelope{From: auditor, Message: &wire.GetCells{Slots: t.slots}}.Encode()) })
	case *wire.Cells:
		if to == auditor {
			t.served = t.check(t.slots, m)
			return
		}
		t.check(t.audit.asked[question{to, e.Request}], m)
	}
	t.Env.Send(to, payload)
}

func (t *replicaTap) check(slots []uint32, answer *wire.Cells) []entry {
	served := make([]entry, len(slots))
	for i, slot := range slots {
		served[i] = entry{answer.Values.Version(uint32(i)), answer.Values.Value(uint32(i))}
		t.audit.ledger.checkServed(t.number, answer.Applied, slot, served[i])
	}
	return served
}

// lingerer holds a monitor's last snapshot back until the replicas have settled. They are
// thrown away at a job's end, so only before it can they be asked to converge.
type lingerer struct {
	node.Env
	audit *audit
}

func (l lingerer) Save(name string, data []byte, done func(error)) {
	if state, err := certifier.Restore(slices.Clone(data)); err == nil && state.Phase == certifier.Done {
		if l.audit.unsettled = l.audit.checkSettled(); l.audit.unsettled != nil {
			l.After(250*time.Millisecond, func() { l.Save(name, data, done) })
			return
		}
	}
	l.Env.Save(name, data, done)
}

func (a *audit) checkSettled() error {
	for number, r := range a.replicas {
		switch {
		case r.served == nil:
			return fmt.Errorf("replica %d serves nothing", number)
		case r.locks > 0:
			return fmt.Errorf("replica %d still holds %d locks", number, r.locks)
		case !slices.EqualFunc(r.served, r.slots, func(e entry, slot uint32) bool { return e.version == a.ledger.latest(slot).version }):
			return fmt.Errorf("replica %d has not converged", number)
		}
	}
	return nil
}
