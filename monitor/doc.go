// Package monitor holds the parts of the engine that judge a run. All are pure: they have
// no I/O, goroutines or clock. They are not offered to users, and may change in any release.
//
//   - certifier gives each update its verdict, from the journal alone.
//   - predicate says what must never hold, and infers that from the names of locks.
//   - detect finds the moments at which a predicate held across the replicas.
//   - hvc is the hybrid vector clock that detection rests on.
package monitor
