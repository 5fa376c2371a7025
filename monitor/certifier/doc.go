// Package certifier decides which updates commit. It is a deterministic function
// of the journal: no I/O, no goroutine, no clock, and it never sees the graph.
//
// A job runs in rounds. A round starts with a set of pending vertices, and ends
// when each has committed exactly one update. The signals of those updates make
// the next round's set; when there is none, the job is done.
//
// An update files each read under the slot that it read. With the update's own
// vertex that slot is the edge's packed lock name, from which the certifier infers
// the edge's predicate: no other commit touched the far end between my read and
// my commit. An update commits if that holds on all its edges, and if every
// buffered write that it read commits too. So the committed updates, in journal
// order, are a serial run.
//
// A synchronous round reads only the round before it. Its writes are staged until
// the round ends, and its reads are certified by round, not one by one.
//
// Reports of the predicate monitors are journal records too, so every certifier agrees
// on what they abort and which recovery they start; violations.go and recovery.go have that.
package certifier
