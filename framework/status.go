package framework

import (
	"errors"
	"fmt"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

var (
	// ErrNoJob is in the error for an id that no job has.
	ErrNoJob = cluster.ErrNoJob
	// ErrCancelled is in the error of a job that was cancelled or timed out. It can be resumed.
	ErrCancelled = errors.New("the job was cancelled")
)

// State is where a job stands.
type State string

// The states.
const (
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Status is a job's progress. A pipeline's counts are those of all its steps so far.
type Status struct {
	State   State
	Failure string // why the job failed or timed out
	Waiting string // what a stalled job waits for
	Step    int    // a pipeline's latest, counted from 1
	Rounds  int    // that have finished
	Stats   Stats

	// CheckFailure is set for a job that is done, once [Job.Result] or a command has found its result wrong.
	CheckFailure string
}

func statusOf(status job.Status) Status {
	return Status{
		State: State(status.State), Failure: status.Failure, Waiting: status.Waiting,
		Step: status.Step, Rounds: status.Round, Stats: statsOf(status), CheckFailure: status.CheckFailure,
	}
}

// errorOf says why an ended job has no result, or returns nil.
func errorOf(status job.Status) error {
	switch {
	case status.State != job.Cancelled:
		return cluster.ErrorOf(status)
	case status.Failure != "":
		return fmt.Errorf("%w: it %s", ErrCancelled, status.Failure)
	}
	return ErrCancelled
}
