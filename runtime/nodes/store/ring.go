package store

import (
	"hash/fnv"

	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// Consecutive slots share a partition, so that a local batch asks few servers.
const (
	runBits = 10
	runSize = 1 << runBits
)

// Ring spreads partitions over servers: partition p lives on the N servers from p on.
type Ring struct{ Servers, N int }

// Partitions returns their number, which is one when every server holds everything.
func (r Ring) Partitions() int {
	if r.Servers == r.N {
		return 1
	}
	return r.Servers
}

// Replicas returns the servers of a partition.
func (r Ring) Replicas(partition int) []int {
	servers := make([]int, r.N)
	for i := range servers {
		servers[i] = (partition + i) % r.Servers
	}
	return servers
}

// OfSlot returns the partition of a cell, and of the locks whose A end it is.
func (r Ring) OfSlot(slot uint32) int { return int(slot>>runBits) % r.Partitions() }

// OfKey returns the partition of a named key. A lock's three share one, so that a detector sees them all.
func (r Ring) OfKey(key string) int {
	if lock, _, ok := predicate.ParseLockVariable(key); ok {
		key = lock.Name()
	}
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(key)) // a hash never fails
	return int(hash.Sum32() % uint32(r.Partitions()))
}

// Holds reports whether a server has a slot.
func (r Ring) Holds(server int, slot uint32) bool {
	_, held := r.place(server, slot)
	return held
}

// HoldsKey reports whether a server has a named key.
func (r Ring) HoldsKey(server int, key string) bool {
	return r.Servers == r.N || (server-r.OfKey(key)+r.Servers)%r.Servers < r.N
}

// place returns where a slot lies in a server's table, which has no gaps for other servers' slots.
func (r Ring) place(server int, slot uint32) (at uint32, held bool) {
	if r.Servers == r.N {
		return slot, true
	}
	run := int(slot >> runBits)
	copyNumber := (server - run%r.Servers + r.Servers) % r.Servers
	return uint32(run/r.Servers*r.N+copyNumber)<<runBits | slot%runSize, copyNumber < r.N
}

func (r Ring) tableSize(slots int) int {
	if r.Servers == r.N {
		return slots
	}
	return (slots/runSize/r.Servers + 1) * r.N * runSize
}
