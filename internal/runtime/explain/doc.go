// Package explain tells a job's aborts, violations and recoveries in the user's own
// names and in plain words. It only reads the job's archive.
package explain
