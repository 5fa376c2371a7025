// Package paper runs the experiments of "Optimistic Execution in Key-Value Store" by
// Nguyen, Charapko, Kulkarni and Demirbas on the engine and its emulated WAN, and sets
// the results beside the paper's.
//
// An experiment is some comparisons. A comparison runs one workload on a weak store and
// on two strong ones, with and without monitors, in turns. As in the paper, the benefit is
// the weak store with monitors over a strong one without, and the overhead is the share
// of throughput that the monitors cost.
//
// One more experiment is not the paper's: it turns our own mechanisms off, one after another.
//
// Every run has an embedded server of its own, in a temporary folder.
package paper
