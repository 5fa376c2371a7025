package framework

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

var (
	// ErrRefused is in the error of a change that the job's program would not take. Nothing has changed.
	ErrRefused = errors.New("the change is refused")
	// ErrFellBehind is in the error of a [Job.Follow] whose next settlement is no longer kept.
	ErrFellBehind = bus.ErrFeedDropped
)

// Operation is one step of a change to a job's graph.
type Operation struct{ operation job.Operation }

// AddEdge adds an edge of weight 1, unless it is there. New names become vertices.
func AddEdge(from, to string) Operation {
	return Operation{job.Operation{Op: job.AddEdge, From: from, To: to}}
}

// SetEdge gives an edge a weight, and adds it if need be.
func SetEdge(from, to string, weight float64) Operation {
	return Operation{job.Operation{Op: job.AddEdge, From: from, To: to, Weight: weight, Weighted: true}}
}

// RemoveEdge removes an edge, if it is there.
func RemoveEdge(from, to string) Operation {
	return Operation{job.Operation{Op: job.RemoveEdge, From: from, To: to}}
}

// AddVertex adds a vertex, unless it is there.
func AddVertex(name string) Operation { return Operation{job.Operation{Op: job.AddVertex, From: name}} }

// RemoveVertex removes a vertex with its edges, if it is there.
func RemoveVertex(name string) Operation {
	return Operation{job.Operation{Op: job.RemoveVertex, From: name}}
}

// VertexValue is one vertex's settled value.
type VertexValue[V any] struct {
	Vertex string
	Value  V
	// Text is the value as a result file has it. A value that holds IDs has names here.
	Text string
	// Absent is set if the vertex was removed, or never was.
	Absent bool
}

// Settlement tells how a job's result differs once it is right again, after one or more changes.
type Settlement[V any] struct {
	// Number is 1 for a job's first, and so on without gaps.
	Number uint64
	// Changes holds what came of each change that it covers, in order.
	Changes []Outcome
	// Values holds those that differ from when the job last settled, with new and removed vertices.
	Values []VertexValue[V]
	// Restarted is set if the program ran again from its start, and did not repair.
	Restarted bool
	// Vertices and Edges are the graph's size now.
	Vertices, Edges int
}

// Outcome is what came of one change.
type Outcome struct {
	ID string
	// Repeated is set if an earlier change had its ID, so that it did nothing.
	Repeated bool
	// Refusal says why none of it was applied, or is empty.
	Refusal string
	// NotFound counts its removals of what was not there.
	NotFound int
}

// Change applies operations to the job's graph, in order, and all or none. It waits until the result
// is right again. The job may be done or still running. If ctx ends first, the change may still be applied.
//
// Changes that others send meanwhile may settle together with this one.
func (j *Job[V]) Change(ctx context.Context, operations ...Operation) (Outcome, *Settlement[V], error) {
	return j.ChangeOnce(ctx, "", operations...)
}

// ChangeOnce is [Job.Change] with an id, so that a change counts once however often it is sent.
func (j *Job[V]) ChangeOnce(ctx context.Context, id string, operations ...Operation) (Outcome, *Settlement[V], error) {
	change := job.Change{ID: id}
	for _, o := range operations {
		change.Operations = append(change.Operations, o.operation)
	}
	var applied cluster.Applied
	err := j.withChanger(ctx, func(ctx context.Context, changer *cluster.Changer) (err error) {
		applied, err = changer.Change(ctx, change, nil)
		return err
	})
	if err != nil {
		return Outcome{}, nil, err
	}
	outcome := outcomeOf(applied.Outcome)
	if outcome.Refusal != "" {
		return outcome, nil, fmt.Errorf("%w: %s", ErrRefused, outcome.Refusal)
	}
	settlement, err := j.settlementOf(applied.Settled)
	return outcome, settlement, err
}

// Follow yields each settlement after the one with a number, as it comes, whoever sent its changes.
// After 0, it starts at the oldest that is kept. It ends only with an error.
func (j *Job[V]) Follow(ctx context.Context, after uint64) iter.Seq2[*Settlement[V], error] {
	return func(yield func(*Settlement[V], error) bool) {
		err := j.withChanger(ctx, func(ctx context.Context, changer *cluster.Changer) error {
			return changer.Follow(ctx, after, func(settled *job.Settled) bool {
				settlement, err := j.settlementOf(settled)
				return yield(settlement, err) && err == nil
			})
		})
		if err != nil {
			yield(nil, err)
		}
	}
}

// Get returns a value for each name, without fetching the graph. They are of one
// settled state, which includes every change that was acknowledged before the call.
func (j *Job[V]) Get(ctx context.Context, names ...string) ([]VertexValue[V], error) {
	var values []job.Value
	err := j.withChanger(ctx, func(ctx context.Context, changer *cluster.Changer) (err error) {
		values, err = changer.Get(ctx, names)
		return err
	})
	if err != nil {
		return nil, err
	}
	return j.valuesOf(values)
}

func (j *Job[V]) withChanger(ctx context.Context, work func(context.Context, *cluster.Changer) error) error {
	changer, err := j.client.engine.Changer(j.ID(), j.host)
	if err != nil {
		return err
	}
	return j.client.call(ctx, func(ctx context.Context) error { return work(ctx, changer) })
}

// host sees that an embedded engine runs a live job's nodes.
func (j *Job[V]) host(restart bool) error {
	c := j.client
	if c.embedded == nil {
		return nil
	}
	if drive := c.embedded.find(j.ID()); drive != nil && !restart {
		return context.Cause(drive.healthy)
	}
	c.embedded.start(c.open, j.handle)
	return nil
}

func outcomeOf(o job.ChangeOutcome) Outcome {
	return Outcome{ID: o.ID, Repeated: o.Repeated, Refusal: o.Refusal, NotFound: o.NotFound}
}

func (j *Job[V]) settlementOf(settled *job.Settled) (*Settlement[V], error) {
	values, err := j.valuesOf(settled.Values)
	if err != nil {
		return nil, err
	}
	s := &Settlement[V]{Number: settled.Number, Values: values, Restarted: settled.Restarted, Vertices: settled.Vertices, Edges: settled.Edges}
	for _, outcome := range settled.Outcomes {
		s.Changes = append(s.Changes, outcomeOf(outcome))
	}
	return s, nil
}

func (j *Job[V]) valuesOf(values []job.Value) ([]VertexValue[V], error) {
	typed, whole := j.handle.Program().(*typedProgram[V])
	if !whole {
		return nil, errors.New(lossyWarning)
	}
	decoded := make([]VertexValue[V], len(values))
	return decoded, program.Guard(func() error {
		for i, value := range values {
			decoded[i] = VertexValue[V]{Vertex: value.Vertex, Text: value.Text, Absent: value.Absent}
			if value.Text == cluster.TooLarge && value.Encoded == nil {
				return fmt.Errorf("the value of %q is too large for the feed, and Get fetches it", value.Vertex)
			}
			if !value.Absent {
				decoded[i].Value = typed.codec.Decode(value.Encoded)
			}
		}
		return nil
	})
}
