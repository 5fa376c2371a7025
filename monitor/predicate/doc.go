// Package predicate describes what the monitor looks for. It is pure: it reads
// no file and keeps no state.
//
// A [Predicate] states a violation in disjunctive normal form, as in
// "Optimistic Execution in Key-Value Store" by Nguyen, Charapko, Kulkarni and
// Demirbas. It comes from Go, JSON or the paper's XML ([ParseXML]). A lock's
// predicate is inferred from the names of its variables ([ParseLockVariable]).
//
// # The value of a replicated variable
//
// Replicas differ, and a client may read any of them, so in a cut a variable
// has every value that one of its replicas shows. A clause is split into terms
// ([Clause.Terms]). All conditions of a term must hold at one replica, and the
// clause holds in a cut if each term does at some replica, or at
// [Predicate.Views] of them.
//
// Vertex values are stricter. Each replica shows a prefix of the journal, and
// a mix of two prefixes is a state that the job never had. So all vertex
// conditions of a clause form one term.
//
// # Mutual exclusion
//
// The paper's formula for a broken lock is
//
//	(flagA_B_A ∧ turnA_B = A) ∧ (flagA_B_B ∧ turnA_B = B)
//
// It is wrong in both directions, as this package's Peterson runs show:
//
//   - It misses the usual violation. Each side gives the turn away, sees the
//     rival's flag down at its own replica, and enters. Neither holds the turn,
//     and if they leave before the rival's writes arrive, neither ever does.
//   - It flags a side that has raised its flag but not yet written the turn,
//     while a turn left from an earlier round still names it.
//
// Where flag and turn are written in one step, a side is inside by a replica's
// view exactly when
//
//	own flag ∧ (¬rival's flag ∨ turn = own)
//
// and the lock is broken when both sides are inside, each by the view it acts
// on: see [Lock.Predicate]. Where they are separate PUTs, no formula over the
// three values is exact, for they do not show who has written the turn yet.
// [LockView] follows the writes as well, and is what detectors use. It counts a
// side as inside from the moment that a read of the replica would let it in.
//
// It is part of the engine, which is not offered to users and may change.
package predicate
