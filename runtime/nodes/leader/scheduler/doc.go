// Package scheduler decides which vertices go into which task, and when. It is a
// state machine with no I/O, driven by a job's leader.
//
// Nothing here bears on safety. The certifier accepts any record whose vertices are
// still pending, from any scheduler's task, so a new scheduler starts from the
// certifier's state alone.
//
// It is part of the engine, which is not offered to users and may change.
package scheduler
