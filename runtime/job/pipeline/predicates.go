package pipeline

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// checkResult holds a pipeline's result to the pipeline's predicates, and returns the names of those that it violates.
// The result is the only state that is sure to have the vertices and the values that they speak of.
func checkResult(spec *job.Spec, p program.Pipeline, input program.Input, encoded []byte) (violated []string, _ error) {
	if len(spec.Predicates) == 0 {
		return nil, nil
	}
	result, err := p.Finish(input, encoded, 0)
	if err != nil {
		return nil, err
	}
	values := result.Values()
	fails := func(condition predicate.Condition) bool {
		vertex, _ := input.Graph.Index(condition.Name) // the plan has checked the name
		return !condition.Holds(string(values.Append(nil, vertex)))
	}
	holds := func(clause predicate.Clause) bool { return !slices.ContainsFunc(clause, fails) }
	err = program.Guard(func() error {
		for _, given := range spec.Predicates {
			if slices.ContainsFunc(given.Clauses, holds) {
				violated = append(violated, given.Name)
			}
		}
		return nil
	})
	if err == nil && len(violated) > 0 && spec.Settings.OnViolation != job.ReportOnly {
		err = fmt.Errorf("the predicate %q is violated by the pipeline's result, and a recovery can undo only a step that watches it", violated[0])
	}
	return violated, err
}

// WithViolations adds those of a pipeline's result to its status.
func WithViolations(status job.Status, violated []string) job.Status {
	var found job.Status
	for _, name := range violated {
		found.Violated = append(found.Violated, certifier.PredicateCount{Name: name, Violations: 1})
	}
	status.Violated = addViolated(status, found)
	status.Violations += uint64(len(violated))
	return status
}
