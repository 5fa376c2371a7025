// Package blocks is the stored form of a job's graph. A block holds the vertices of
// a run of positions with their edges, so a worker loads only what its tasks touch.
// The package touches only memory.
//
// It is part of the engine, which is not offered to users and may change.
package blocks
