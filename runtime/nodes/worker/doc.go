// Package worker pulls tasks and runs the program on them. It touches only a
// node.Env, and keeps nothing that a crash could lose: task.go tells a task's life.
package worker
