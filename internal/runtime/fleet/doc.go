// Package fleet keeps a number of child processes running, and merges their logs.
// It touches processes and the pipes to them.
//
// A child's standard input is a pipe to which nothing is written. It closes when the
// parent ends, however that comes about, and a child must then exit: see [UntilOrphaned].
package fleet
