// Package plan turns a graph, a program and settings into a job: its specification,
// its blocks and its first snapshot. It touches only memory.
//
// It is part of the engine, which is not offered to users and may change.
package plan
