// Package kv is Sanguine's replicated store and its predicate monitors, without a graph.
// A program GETs and PUTs keys, watches predicates and receives their violations, as
// the clients do in "Optimistic Execution in Key-Value Store" by Nguyen, Charapko,
// Kulkarni and Demirbas.
//
// The replicas and monitors are those that serve a job, on a NATS server in this
// process. The keys live in memory, until the store is closed.
//
// The keys flagA_B_A, flagA_B_B and turnA_B are taken for Peterson's lock between A
// and B, and its mutual exclusion is watched without being asked for: see [LockKeys].
package kv
