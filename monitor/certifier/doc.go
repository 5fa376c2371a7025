// Package certifier decides which updates commit. It is a deterministic function
// of the journal: no I/O, no goroutine, no clock, and it never sees the graph.
//
// A job runs in rounds. A round starts with a set of pending vertices, and ends when each
// has committed an update. The signals of those updates make the next round's set. When
// there is none the job is quiet: it is done, unless its program starts another phase.
//
// The method is optimistic concurrency control. A task reads one position of the journal,
// and each of its updates names the cells that it read. An update commits if no other task
// has written one of those since, and no aborted update of its own task has. So the committed
// updates, in journal order, are a serial run. validate.go has that rule.
//
// A synchronous round reads only the round before it. Its tasks name no reads and commit
// whole, and their writes are published together when the round ends.
//
// Reports of the predicate monitors are journal records too, so every certifier agrees
// on what they abort and which recovery they start; violations.go and recovery.go have that.
//
// Changes to the graph are journal records as well, and take effect between runs; changes.go has that.
//
// Records and snapshots of format 1 are converted as they are read, in format1.go.
//
// It is part of the engine, which is not offered to users and may change.
package certifier
