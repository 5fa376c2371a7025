// Package detect finds violations of predicates in a replicated store, after
// "Optimistic Execution in Key-Value Store" by Nguyen, Charapko, Kulkarni and
// Demirbas. It is pure: no I/O, goroutines or wall clock, and the same calls
// give the same results. Times are nanoseconds since the Unix epoch. Nothing
// here is safe for concurrent use.
//
// # Wiring
//
// Each replica owns a [Detector], and each shard of the predicates has a
// [Monitor]. The network between them may lose, repeat and reorder.
//
//	replica, per request   Put, Get, Claim or Release; reply with Clock
//	replica, on a timer    send each Batch of Flush to its shard, idle or not
//	monitor, per batch     Receive, and act on the Findings
//	monitor, on a timer    Tick, and send each of Acks to its server
//	replica, per ack       send each Batch of Acknowledge again
//
// The time to detect is about one Flush period plus the network's delay.
//
// # What is reported
//
// A candidate is an interval in which one term of a clause held at one replica;
// package predicate says what a term is, and what a replicated variable's value
// is in a cut. A violation is a set of candidates, concurrent by the clocks,
// that covers every term of a clause. With a finite epsilon, candidates on two
// servers that are less than epsilon apart count as concurrent.
//
// One fault shows in many cuts, if only because each replica repeats it. So
// the unit of reporting is the write: every write that made a term true and
// lies in some violating cut is named in a [Violation], and every Violation
// names a write that no earlier one of that clause did. A write is known by
// its origin and value.
//
// A lock is not reported if either side's replica knew, as it let that side in,
// that the other had left: see [Detector.Ended] and [Write.Rising].
//
// Where the monitor cannot tell, it reports an [Unknown] span.
//
// # The algorithms
//
// Linear predicates use the paper's Algorithm 1, and semilinear ones and locks
// its Algorithm 2, a clause at a time. Both assume one server per term, so the
// search branches over the replicas that could make a term true. The paper's
// detectors send every state of a semilinear predicate; here the states in
// which no term holds are implied by the gaps between candidates.
//
// # Cost
//
// The monitor holds a candidate until every server's clock has passed its end,
// and holds nothing for a predicate without candidates. Acks carry a clock, so
// this happens even with an infinite epsilon and no client traffic. Candidates
// describe themselves: predicates are registered with detectors alone.
//
// Edge locks take a packed path, with one stamp per call and no string or
// allocation per edge. Two flags need not meet on any replica for their lock to
// break, since each may be released before the other arrives. So every claim
// that lets a task in is sent, but only by the replicas that the task acts on.
//
// # Limits
//
// A term is judged by the detectors that see all its variables. If partitions
// keep apart the vertices of one clause, pass their commits to one detector
// anyway; [Detector.Watches] says which matter.
//
// If quorums decide who enters, two majorities share a replica, and no replica
// lets both sides in. A task that goes on after its locks were freed is thus
// invisible here. The certifier catches it.
//
// It is part of the engine, which is not offered to users and may change.
package detect
