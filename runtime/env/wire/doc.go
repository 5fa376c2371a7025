// Package wire holds the messages that a job's nodes send each other, and their
// encoding. It touches only byte slices; Decode is safe against any input.
package wire
