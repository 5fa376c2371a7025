// Package inspect reads a kept job, and touches only the Source that it is given.
//
// [Archive] gives the job's snapshots, graph and journal. [Explain] tells its aborts,
// violations and recoveries in the user's own names.
//
// [Verify] replays the committed updates on one thread, running the program again. It shares
// formats with the certifier and no logic: it takes the recorded verdicts as claims, and
// keeps its own account of versions and rounds to test them.
//
// It is part of the engine, which is not offered to users and may change.
package inspect
