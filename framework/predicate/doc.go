// Package predicate describes states that must never occur, for the monitors to
// look for. A predicate is over the values of a job's vertices, or the keys of a
// store from package kv. Build one with [New], or read the XML of "Optimistic
// Execution in Key-Value Store" by Nguyen, Charapko, Kulkarni and Demirbas with [Load].
//
// As in the paper, a predicate states the violation, not the invariant.
package predicate
