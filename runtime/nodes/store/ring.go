package store

import (
	"hash/fnv"

	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// runBits: the locks of so many consecutive vertices share a partition, so that a local batch asks few servers.
const runBits = 10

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

// OfLock returns the partition of the locks whose A end is a vertex.
func (r Ring) OfLock(vertex uint32) int { return int(vertex>>runBits) % r.Partitions() }

// OfPage returns the partition of a page.
func (r Ring) OfPage(name uint32) int { return int(name % uint32(r.Partitions())) }

// OfKey returns the partition of a named key. A lock's three share one, so that a detector sees them all.
func (r Ring) OfKey(key string) int {
	if lock, _, ok := predicate.ParseLockVariable(key); ok {
		key = lock.Name()
	}
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(key)) // a hash never fails
	return int(hash.Sum32() % uint32(r.Partitions()))
}

// HoldsPage reports whether a server has a page.
func (r Ring) HoldsPage(server int, name uint32) bool { return r.holds(server, r.OfPage(name)) }

// HoldsKey reports whether a server has a named key.
func (r Ring) HoldsKey(server int, key string) bool {
	return r.Servers == r.N || r.holds(server, r.OfKey(key))
}

func (r Ring) holds(server, partition int) bool { return (server-partition+r.Servers)%r.Servers < r.N }
