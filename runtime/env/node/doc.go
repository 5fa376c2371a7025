// Package node is the one seam between a job's logic and the world.
//
// A worker, replica or monitor is a node: it runs on one thread, and reaches the
// clock, the network, the journal, the queue and stored objects only through an
// Env. NATS provides one Env and the simulator another; WAN delay and test faults
// wrap either. The package itself does no I/O.
//
// It is part of the engine, which is not offered to users and may change.
package node
