// Package layout partitions a graph into batches, by putting its vertices in the
// order in which they will run. It reads a graph and touches nothing else.
//
// Higher ranks come first, and by default the hubs do. Within a rank each batch is
// grown around one vertex, since an edge inside a batch needs no lock, and batches
// that touch are moved apart, so that those in flight together seldom conflict.
//
// It is part of the engine, which is not offered to users and may change.
package layout
