package program

import "github.com/sanguine-graph/sanguine/runtime/job"

// PipelineApp is an App that runs several jobs. Configure gives the program of a step if
// job.StepParam names one, and otherwise a program that only validates the input.
type PipelineApp interface {
	App
	Pipeline(params map[string]string) (Pipeline, error)
}

// Pipeline is a PipelineApp with its parameters set.
type Pipeline interface {
	// Run runs the user's code, and returns the encoded values of the input's vertices.
	Run(input Input, run StepRunner) ([]byte, error)
	// Finish decodes what Run returned.
	Finish(input Input, encoded []byte, rounds int) (Result, error)
}

// StepRunner takes a step to its end, or finds that it has ended before.
type StepRunner func(Step) (Result, job.Status, error)

// Step is a job that a pipeline asks for.
type Step struct {
	Name    string
	Program Program
	Params  []Param // with the step's values as their defaults
	Input   Input
	// These take the place of the pipeline's settings, unless they are zero.
	Batch, MaxRounds int
	Seed             uint64
	OnViolation      job.Recovery
}
