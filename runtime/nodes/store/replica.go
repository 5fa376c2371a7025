package store

import (
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	replicaTick = 250 * time.Millisecond
	maxParked   = 1024 // reads that wait for the feed; past this the oldest is dropped, and its client asks again
)

// Replica is one server's share of a job's store. It keeps nothing on disk: it
// fills itself from the monitor, whose state comes from the journal.
type Replica struct {
	env  node.Env
	spec *job.Spec
	self node.Address
	ring Ring

	boot     int64
	keys     keyTable
	peers    []peer
	probe    *probe
	locks    *locks.Table
	flights  wire.Flights
	cells    *cells.Table
	gathered cells.Table // the last answer's cells, kept for their memory
	parked   []wire.Envelope
	feed     feedPosition

	malformed uint64
}

// StartReplica starts the job's replica with the given number.
func StartReplica(env node.Env, spec *job.Spec, number int) *Replica {
	r := &Replica{
		env: env, spec: spec, self: replicaAddress(number), ring: RingOf(spec),
		boot: env.Now().UnixNano(), keys: keyTable{byName: map[string]*keyState{}},
		peers: make([]peer, spec.Settings.Servers), locks: locks.NewTable(),
	}
	r.probe = newProbe(env, spec, r.self)
	wire.Listen(env, &r.malformed, r.receive)
	node.Every(env, replicaTick, r.tick)
	node.Every(env, gossipInterval, r.gossip)
	return r
}

// RingOf returns a job's ring.
func RingOf(spec *job.Spec) Ring {
	return Ring{Servers: spec.Settings.Servers, N: spec.Settings.Store.N}
}

func replicaAddress(number int) node.Address {
	return node.Address{Role: node.Replica, ID: uint64(number)}
}

func (r *Replica) receive(e wire.Envelope) {
	r.probe.hear(e.Clock)
	switch m := e.Message.(type) {
	case *wire.Claim:
		if views := r.claim(m); m.Views > 0 {
			r.answer(e, views)
		}
	case *wire.Release:
		r.locks.Release(m.Task, m.Claims)
		r.probe.released(m)
	case *wire.GetCells:
		r.getCells(e, m)
	case *wire.GetKeys:
		r.answer(e, r.getKeys(m))
	case *wire.PutKeys:
		r.putKeys(m)
		r.answer(e, &wire.Stored{})
	case *wire.Feed:
		r.takeFeed(m)
	case *wire.Page:
		r.takePage(m)
	case *wire.Gossip:
		r.takeGossip(e, m)
	case *wire.Heard:
		r.takeHeard(e.From, m)
	default:
		if !r.receiveForProbe(e) {
			r.malformed++
		}
	}
}

// receiveForProbe reports whether a message was well formed, and about monitoring.
func (r *Replica) receiveForProbe(e wire.Envelope) bool {
	switch m := e.Message.(type) {
	case *wire.Receipt:
		return r.probe.takeReceipt(m)
	case *wire.Settle:
		r.probe.settle(m.Seq)
		return true
	case *wire.Watch:
		if r.probe.watch(m, r.lookUp) {
			r.answer(e, &wire.Stored{})
			return true
		}
	}
	return false
}

func (r *Replica) answer(question wire.Envelope, m wire.Message) {
	r.env.Send(question.From, wire.Envelope{From: r.self, Request: question.Request, Clock: r.probe.clock(), Message: m}.Encode())
}

func (r *Replica) tellMonitor(m wire.Message) {
	r.env.Send(node.Leaders, wire.Envelope{From: r.self, Message: m}.Encode())
}

func (r *Replica) tick() {
	r.tellMonitor(&wire.ReplicaBeat{Applied: r.feed.applied, Locks: r.locks.Len(), Malformed: r.malformed})
	r.repeatCatchUp()
	r.locks.Shrink()
}

func (r *Replica) claim(m *wire.Claim) *wire.Views {
	if r.flights.Ended(m.Task) {
		return &wire.Views{Ended: true}
	}
	outside := r.locks.Claim(m.Task, m.Claims)
	r.probe.claimed(m, outside, r.flights)
	return &wire.Views{Applied: r.feed.applied, Outside: outside}
}

func (r *Replica) getCells(question wire.Envelope, m *wire.GetCells) {
	if !r.feed.filled || r.feed.applied < m.MinSeq {
		r.parked = append(r.parked[max(0, len(r.parked)+1-maxParked):], question)
		return
	}
	for i, slot := range m.Slots {
		var held bool
		if m.Slots[i], held = r.place(slot); !held {
			r.malformed++
			return
		}
	}
	r.gathered.Gather(r.cells, m.Slots)
	r.answer(question, &wire.Cells{Applied: r.feed.applied, Values: &r.gathered})
}

func (r *Replica) answerParked() {
	parked := r.parked
	r.parked = nil
	for _, question := range parked {
		r.receive(question)
	}
}

func (r *Replica) place(slot uint32) (at uint32, held bool) {
	at, held = r.ring.place(int(r.self.ID), slot)
	return at, held && int(slot) < r.spec.Slots
}
