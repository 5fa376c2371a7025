// Package leader follows a job's journal through the
// certifier and, while it leads, feeds commits to the replicas, runs the scheduler
// and takes snapshots. It touches only a node.Env.
//
// Any number may run. All reach the same verdicts, so two that both believe they lead
// waste work and do no harm. The last one to append a lead record leads; a standby
// appends one when the leader falls silent.
//
// It is part of the engine, which is not offered to users and may change.
package leader
