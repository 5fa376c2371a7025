// Package job describes a job: its settings, its fixed specification, its status
// and the names of its stored objects. It is plain data and does no I/O.
//
// It is part of the engine, which is not offered to users and may change.
package job
