// Package verify replays a job's committed updates on one thread, running the program
// again, and compares every read, every write, every signal and the final state.
// It only reads the job's archive.
//
// It shares formats with the certifier and no logic: it takes the verdicts that the run
// recorded as claims, and keeps its own account of versions and rounds to test them.
package verify
