package framework

import (
	"errors"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// ErrCheck is in the error of a job whose result failed the program's own check.
var ErrCheck = errors.New("the result failed its check")

// Result is a finished job.
type Result[V any] struct {
	Graph *graphs.Graph
	// Values holds each vertex's last value, by ID.
	Values []V
	// Rounds is how many ran, since the last change if there was one.
	Rounds int
	// Changed is set if the values were repaired after a change, and so need not be those of a run from Init.
	Changed bool
	// Stats is set by Run, after the check.
	Stats Stats

	job *finishedJob
}

// AnyResult is a [Result] of any type.
type AnyResult interface{ finished() *finishedJob }

type finishedJob struct {
	outcome   *program.Outcome
	traits    *Traits
	edgeCells func() *blocks.Cutter
}

func (r *Result[V]) finished() *finishedJob { return r.job }

func (r *Result[V]) roundTotals() *totals {
	return new(newTotals(r.job.traits.Aggregators, r.job.outcome.Cells.Value(cells.Aggregates.At(0))))
}

// Value returns the value of the vertex with a name, and whether there is one.
func (r *Result[V]) Value(name string) (value V, ok bool) {
	if v, ok := r.Graph.Index(name); ok {
		return r.Values[v], true
	}
	return value, false
}

// Vertex returns a vertex as Init saw it, with the same input and random numbers, so that a check can repeat Init.
func (r *Result[V]) Vertex(id int) Vertex {
	return newGivenGraph(&r.job.outcome.Input, r.job.traits).vertex(id, initStep)
}

// Input returns the numbers that --init or [WithInput] gave the vertices, with NaN for none; or nil.
func (r *Result[V]) Input() []float64 { return r.job.outcome.Input.Values }

// Stats counts a job's work.
type Stats struct {
	Tasks         uint64
	Committed     uint64 // updates
	Aborted       uint64 // updates that ran and were thrown away
	LockConflicts uint64 // times that a vertex lost a lock and was put off
	Violations    uint64 // reported by the predicate monitors
	// PredicateViolations are those of them that are of the job's own predicates, and not broken locks.
	PredicateViolations uint64
}

func statsOf(status job.Status) Stats {
	return Stats{
		Tasks: status.Tasks, Committed: status.Committed, Aborted: status.Aborted,
		LockConflicts: status.LockConflicts, Violations: status.Violations, PredicateViolations: status.PredicateViolations(),
	}
}
