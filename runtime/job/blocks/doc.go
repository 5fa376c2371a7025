// Package blocks is the stored form of a job's graph. A block holds the vertices of
// a run of positions with their edges, so a worker loads only what its tasks touch.
// Blocks never change. An [Editor] writes the rows of changed vertices into the job's cells,
// and [Graph.Changed] lays those over the blocks.
// The package touches only memory.
//
// It is part of the engine, which is not offered to users and may change.
package blocks
