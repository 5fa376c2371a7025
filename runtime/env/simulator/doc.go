// Package simulator runs a job's real workers, replicas and monitors on one thread, with a
// virtual clock, network, journal, queue and object store. It touches only memory.
//
// Every delay and fault is drawn from one seed, so a run can be repeated exactly.
// Computing takes no virtual time: a run's length is that of its messages and waits.
//
// It is part of the engine, which is not offered to users and may change.
package simulator
