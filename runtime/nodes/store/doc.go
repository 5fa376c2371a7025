// Package store is the weakly consistent key-value tier: its replicas, and the
// client that replicates to them. It touches only a node.Env.
//
// The store holds three kinds of key, all partitioned alike. Named keys hold
// sibling versions with vector clocks. Lock variables are packed by edge. Cells
// are dense, and are written only by the leader's feed of commits, so the journal
// orders their versions and they never have siblings. A replica that misses a feed
// catches up from the leader, and one that misses a key's write from its peers' gossip.
//
// Each replica's hook shows its writes to a detector, which sends candidates to the
// predicate monitors. Answers carry the replica's hybrid vector clock, and clients carry it on.
//
// It is part of the engine, which is not offered to users and may change.
package store
