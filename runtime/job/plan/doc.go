// Package plan turns a graph, a program and settings into a job: its specification,
// its blocks and its first snapshot. It touches only memory.
package plan
