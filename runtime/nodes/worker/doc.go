// Package worker pulls tasks and runs the program on them. It touches only a
// node.Env, and keeps nothing that a crash could lose: task.go tells a task's life.
//
// It is part of the engine, which is not offered to users and may change.
package worker
