// Package wire holds the messages that a job's nodes send each other, and their
// encoding. It touches only byte slices; Decode is safe against any input.
//
// It is part of the engine, which is not offered to users and may change.
package wire
