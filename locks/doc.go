// Package locks is Peterson's lock, one per edge, on a replicated store. It
// touches only memory and the small Store interface.
//
// An edge between vertices A < B has three variables: flagA_B_A, flagA_B_B and
// turnA_B. They travel packed, as the two vertex numbers. To claim an edge, a
// task raises its own flag and gives the turn to the other end. Each replica
// makes both writes as one step and answers with its view: the task is inside
// there if the rival's flag is down or the turn is the task's own.
//
// Replicas may see two claims in different orders, so their turns may differ.
// A task that waits for a majority of views holds the lock in earnest, since two
// majorities meet. A task that enters on one view is only optimistic. Either
// way the certifier has the last word: locks make conflicts rare, no more.
//
// Nobody waits for a lock, so there is no deadlock. A vertex that loses one edge
// releases its others and is tried again; the leader runs a vertex that
// keeps losing in a task that has no rival.
//
// This package is part of the engine. It is not offered to users, and may change in any release.
package locks
