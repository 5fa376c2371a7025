// Package conjunctive is the workload that "Optimistic Execution in Key-Value Store"
// by Nguyen, Charapko, Kulkarni and Demirbas uses to time the detection of violations.
// Clients GET and PUT the conjuncts of many predicates, each violated when all of its
// conjuncts are true. It needs no graph, and uses only packages kv and predicate.
//
// Ten independent conjuncts that are each true 1% of the time would never coincide,
// so here they move together. The run goes in steps. In each, a seeded draw makes
// each predicate true with the given probability, and every client's next PUT brings
// its own conjuncts into line. The next step starts when all have done so; until then
// they go on with GETs, and PUTs that change nothing. So each draw that turns a
// predicate true plants a violation, which the monitors must report.
package conjunctive
