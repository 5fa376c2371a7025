package store

import (
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

const (
	gossipInterval = time.Second
	gossipBytes    = 512 << 10 // of keys and values in one message, about
)

// peer is how far another replica and this one have each other's changes of keys.
type peer struct {
	has     uint64 // of this replica's changes
	cutAt   uint64 // where the last message to it was cut short, or zero
	boot    int64
	through uint64 // of its changes, since it started at boot
}

// gossip offers each peer the keys that changed since it last answered. So a replica
// that missed writes, or restarted empty, catches up though nobody reads those keys.
func (r *Replica) gossip() {
	for server := range r.peers {
		if r.keys.changes > 0 && server != int(r.self.ID) {
			r.gossipTo(server)
		}
	}
}

func (r *Replica) gossipTo(server int) {
	p := &r.peers[server]
	m := &wire.Gossip{Boot: r.boot, From: p.has, To: r.keys.changes}
	size := 0
	p.cutAt = 0
	for _, c := range r.keys.since(p.has) {
		if c.dead() || !r.ring.HoldsKey(server, c.key.name) {
			continue
		}
		m.Entries = append(m.Entries, wire.Entry{Key: c.key.name, Versions: c.key.versions})
		for _, version := range c.key.versions {
			size += len(c.key.name) + len(version.Value) + 4*len(version.Clock)
		}
		if size > gossipBytes {
			m.To = c.number
			p.cutAt = c.number
			break
		}
	}
	r.env.Send(replicaAddress(server), wire.Envelope{From: r.self, Clock: r.hook.clock(), Message: m}.Encode())
}

func (r *Replica) peerAt(address node.Address) *peer {
	if address.Role != node.Replica || address.ID >= uint64(len(r.peers)) {
		r.malformed++
		return nil
	}
	return &r.peers[address.ID]
}

func (r *Replica) takeGossip(e wire.Envelope, m *wire.Gossip) {
	p := r.peerAt(e.From)
	if p == nil {
		return
	}
	r.putKeys(&wire.PutKeys{Entries: m.Entries, Repair: true})
	if p.boot != m.Boot {
		p.boot = m.Boot
		p.through = 0
	}
	if m.From <= p.through {
		p.through = max(p.through, m.To)
	}
	r.answer(e, &wire.Heard{Boot: m.Boot, Through: p.through})
}

func (r *Replica) takeHeard(from node.Address, m *wire.Heard) {
	p := r.peerAt(from)
	if p == nil || m.Boot != r.boot {
		return
	}
	p.has = min(m.Through, r.keys.changes)
	if p.cutAt != 0 && p.has == p.cutAt {
		r.gossipTo(int(from.ID))
	}
}
