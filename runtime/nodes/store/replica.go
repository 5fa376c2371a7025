package store

import (
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
)

const (
	replicaTick = 250 * time.Millisecond
	maxParked   = 1024 // reads that wait for the feed; past this the oldest is dropped, and its client asks again
)

// Replica is one server's share of a job's store. It keeps nothing on disk: it
// fills itself from the leader, whose state comes from the journal.
type Replica struct {
	env  node.Env
	spec *job.Spec
	self node.Address
	ring Ring

	boot   int64
	keys   keyTable
	peers  []peer
	hook   *hook
	locks  *locks.Table
	tasks  wire.OpenTasks
	memory *resident.Memory
	views  []*cells.View // oldest first, back to what a task in flight may read; empty until it is filled
	parked []wire.Envelope
	feed   feedPosition

	malformed uint64
}

// StartReplica starts the job's replica with the given number.
func StartReplica(env node.Env, spec *job.Spec, memory *resident.Memory, number int) *Replica {
	r := &Replica{
		env: env, spec: spec, memory: memory, self: replicaAddress(number), ring: RingOf(spec),
		boot: env.Now().UnixNano(), keys: keyTable{byName: map[string]*keyState{}},
		peers: make([]peer, spec.Settings.Servers), locks: locks.NewTable(),
	}
	r.hook = newHook(env, spec, r.self)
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
	r.hook.hear(e.Clock)
	switch m := e.Message.(type) {
	case *wire.Claim:
		if views := r.claim(m); m.Views > 0 {
			r.answer(e, views)
		}
	case *wire.Release:
		r.locks.Release(m.Task, m.Claims)
		r.hook.released(m)
	case *wire.GetPages:
		r.getPages(e, m)
	case *wire.GetKeys:
		r.answer(e, r.getKeys(m))
	case *wire.PutKeys:
		r.putKeys(m)
		r.answer(e, &wire.Stored{})
	case *wire.Feed:
		r.takeFeed(m)
	case *wire.Refill:
		r.takeRefill(m)
	case *wire.Gossip:
		r.takeGossip(e, m)
	case *wire.Heard:
		r.takeHeard(e.From, m)
	default:
		if !r.receiveForHook(e) {
			r.malformed++
		}
	}
}

// receiveForHook reports whether a message was well formed, and about monitoring.
func (r *Replica) receiveForHook(e wire.Envelope) bool {
	switch m := e.Message.(type) {
	case *wire.Receipt:
		return r.hook.takeReceipt(m)
	case *wire.Settle:
		r.hook.settle(m.Seq)
		return true
	case *wire.Watch:
		if r.hook.watch(m, r.lookUp) {
			r.answer(e, &wire.Stored{})
			return true
		}
	}
	return false
}

func (r *Replica) answer(question wire.Envelope, m wire.Message) {
	r.env.Send(question.From, wire.Envelope{From: r.self, Request: question.Request, Clock: r.hook.clock(), Message: m}.Encode())
}

func (r *Replica) tellLeader(m wire.Message) {
	r.env.Send(node.Leaders, wire.Envelope{From: r.self, Message: m}.Encode())
}

func (r *Replica) tick() {
	r.tellLeader(&wire.ReplicaBeat{Process: r.memory.Process, Applied: r.feed.applied, Locks: r.locks.Len(), Malformed: r.malformed})
	r.repeatCatchUp()
	r.locks.Shrink()
}

func (r *Replica) claim(m *wire.Claim) *wire.Views {
	if r.tasks.Ended(m.Task) {
		return &wire.Views{Ended: true}
	}
	outside := r.locks.Claim(m.Task, m.Claims)
	r.hook.claimed(m, outside, r.tasks)
	return &wire.Views{Applied: r.feed.applied, Outside: outside}
}

func (r *Replica) getPages(question wire.Envelope, m *wire.GetPages) {
	if len(r.views) == 0 || r.feed.applied < m.MinSeq {
		r.parked = append(r.parked[max(0, len(r.parked)+1-maxParked):], question)
		return
	}
	if slices.ContainsFunc(m.Names, func(name uint32) bool { return !r.ring.HoldsPage(int(r.self.ID), name) }) {
		r.malformed++
		return
	}
	view := r.latest()
	if m.Earliest {
		view = r.views[slices.IndexFunc(r.views, func(v *cells.View) bool { return v.Seq >= m.MinSeq })]
	}
	parcel := r.memory.Pack(m.Process, view, func() *cells.Delta { return lacking(m, view) })
	r.answer(question, &wire.Pages{Parcel: parcel})
}

// lacking returns the pages that were asked for, less those that the asker holds.
func lacking(m *wire.GetPages, view *cells.View) *cells.Delta {
	delta := &cells.Delta{Position: view.Position}
	for i, name := range m.Names {
		page := view.Page(name)
		if page != nil && (i >= len(m.Held) || m.Held[i] != page.Version+1) {
			delta.Add(name, page)
		}
	}
	return delta
}

func (r *Replica) answerParked() {
	parked := r.parked
	r.parked = nil
	for _, question := range parked {
		r.receive(question)
	}
}
