package job

import (
	"strconv"
	"strings"
)

const (
	// PipelinePrefix starts the version of an app that is a pipeline. Its steps have the same app and version.
	PipelinePrefix = "pipeline/"
	// StepParam is the parameter that says which of a pipeline's programs a step runs.
	StepParam = "pipeline.step"
	// FingerprintParam is the parameter that holds a digest of what a step started from.
	FingerprintParam = "pipeline.fingerprint"

	// stepSeparator is in no other job's id.
	stepSeparator = "_"
)

// IsPipeline reports whether the job has steps, which are jobs, and no nodes of its own.
func (s *Spec) IsPipeline() bool {
	return strings.HasPrefix(s.AppVersion, PipelinePrefix) && s.StepName() == ""
}

// StepName returns the name of a step's program, or "" if the job is no step.
func (s *Spec) StepName() string { return s.Params[StepParam] }

// StepID names a pipeline's step, which counts from 1. Whoever drives the pipeline
// finds the same name, so no step is started twice.
func StepID(parent string, number int) string { return parent + stepSeparator + strconv.Itoa(number) }

// ParentOf returns the pipeline that a job is a step of.
func ParentOf(id string) (parent string, isStep bool) {
	parent, _, isStep = strings.Cut(id, stepSeparator)
	return parent, isStep
}
