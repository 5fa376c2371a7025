// Package program is how the engine sees a user's vertex program: as functions over
// bytes and positions. The framework implements it for typed programs; workers and
// the verifier run it. It touches only memory.
//
// It is part of the engine, which is not offered to users and may change.
package program
