// Package cluster is the engine as a process sees it: it submits jobs, follows them,
// fetches their results, and hosts their nodes. It touches NATS, and the embedded
// server when it is asked to start one.
//
// The registry says which jobs exist and whether each should run. Hosts only follow it.
//
// An embedded run is a cluster of one process, and takes the same steps as a fleet.
//
// It is part of the engine, which is not offered to users and may change.
package cluster
