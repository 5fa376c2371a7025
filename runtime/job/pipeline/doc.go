// Package pipeline runs an app that is plain Go and several jobs, by replay.
//
// Nothing is kept of the app's own state. Whoever drives a pipeline runs its code from the
// top, on the stored input. Each step is an ordinary job, named by its number, and one that
// has ended just gives its stored result. So the code reaches the first unfinished step in
// the state that it had before, provided that it is deterministic. A step's fingerprint
// shows whether it was: a replay must plan the very bytes that the step was stored with.
//
// The package does no I/O. A cluster, the simulator and verify each bring a [Runner].
//
// It is part of the engine, which is not offered to users and may change.
package pipeline
