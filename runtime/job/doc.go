// Package job describes a job: its settings, its fixed specification, its status
// and the names of its stored objects. It is plain data and does no I/O.
package job
