// Package cells holds a job's state. It touches only memory.
//
// A cell is one value: a vertex's, an edge's, or a total. Cells of one kind make a column,
// and a run of a column's cells makes a page. A published page never changes, so the
// leader, the replicas and the workers of one process all read the same one.
//
// A [View] is all pages at one position of the journal. A [Draft] writes over a view by
// copying the pages that it touches, and publishes them as the next view. A [Delta]
// carries pages to another process.
package cells
