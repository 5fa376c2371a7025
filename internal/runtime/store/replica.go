package store

import (
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/locks"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
	"github.com/sanguine-graph/sanguine/internal/runtime/siblings"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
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

	keys    map[string]siblings.Set
	locks   *locks.Table
	flights wire.Flights
	cells   *cells.Table
	parked  []wire.Envelope
	feed    feedPosition

	malformed uint64
}

// StartReplica starts the job's replica with the given number.
func StartReplica(env node.Env, spec *job.Spec, number int) *Replica {
	r := &Replica{
		env: env, spec: spec, self: replicaAddress(number), ring: RingOf(spec),
		keys: map[string]siblings.Set{}, locks: locks.NewTable(),
	}
	wire.Listen(env, &r.malformed, r.receive)
	node.Every(env, replicaTick, r.tick)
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
	switch m := e.Message.(type) {
	case *wire.Claim:
		r.answer(e, r.claim(m))
	case *wire.Release:
		r.locks.Release(m.Task, m.Claims)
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
	default:
		r.malformed++
	}
}

func (r *Replica) answer(question wire.Envelope, m wire.Message) {
	r.env.Send(question.From, wire.Envelope{From: r.self, Request: question.Request, Message: m}.Encode())
}

func (r *Replica) tellMonitor(m wire.Message) {
	r.env.Send(node.Monitors, wire.Envelope{From: r.self, Message: m}.Encode())
}

func (r *Replica) tick() {
	r.tellMonitor(&wire.ReplicaBeat{Applied: r.feed.applied, Locks: r.locks.Len(), Malformed: r.malformed})
	r.repeatCatchUp()
}

func (r *Replica) claim(m *wire.Claim) *wire.Views {
	if r.flights.Ended(m.Task) {
		return &wire.Views{Ended: true}
	}
	return &wire.Views{Applied: r.feed.applied, Outside: r.locks.Claim(m.Task, m.Claims)}
}

func (r *Replica) getCells(question wire.Envelope, m *wire.GetCells) {
	if !r.feed.filled || r.feed.applied < m.MinSeq {
		r.parked = append(r.parked[max(0, len(r.parked)+1-maxParked):], question)
		return
	}
	values := cells.New(len(m.Slots), r.spec.Width)
	for i, slot := range m.Slots {
		at, held := r.place(slot)
		if !held {
			r.malformed++
			return
		}
		values.Set(uint32(i), r.cells.Version(at), r.cells.Value(at))
	}
	r.answer(question, &wire.Cells{Applied: r.feed.applied, Values: values})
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

func (r *Replica) getKeys(m *wire.GetKeys) *wire.Keys {
	versions := make([]siblings.Set, len(m.Keys))
	for i, key := range m.Keys {
		versions[i] = r.keys[key]
	}
	return &wire.Keys{Versions: versions}
}

func (r *Replica) putKeys(m *wire.PutKeys) {
	for _, entry := range m.Entries {
		if merged, changed := r.keys[entry.Key].Merge(entry.Versions); changed {
			r.keys[entry.Key] = merged
		}
	}
}
