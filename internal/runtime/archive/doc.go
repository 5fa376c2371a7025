// Package archive reads what a job has stored: its snapshots, its graph and its
// journal. It touches only the Source that it is given.
package archive
