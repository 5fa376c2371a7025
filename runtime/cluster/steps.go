package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/pipeline"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
)

// Steps returns the entries of the steps that a pipeline has started, in order. Any other job has none.
func (c *Cluster) Steps(ctx context.Context, spec *job.Spec) ([]*Entry, error) {
	if !spec.IsPipeline() {
		return nil, nil
	}
	var steps []*Entry
	for {
		step, err := c.Job(ctx, job.StepID(spec.ID, len(steps)+1))
		if errors.Is(err, ErrNoJob) {
			return steps, nil
		}
		if err != nil {
			return nil, err
		}
		steps = append(steps, step)
	}
}

// ensureStep stores a planned step unless it is there, and returns its entry. Two drivers
// may do so at once: they store the same bytes, and only one can make the entry.
func (c *Cluster) ensureStep(ctx context.Context, step *plan.Plan, copies int) (*Entry, error) {
	entry, err := c.Job(ctx, step.Spec.ID)
	if errors.Is(err, ErrNoJob) {
		entry, err = c.storeStep(ctx, step, copies)
	}
	if err != nil {
		return nil, err
	}
	return entry, pipeline.CheckSame(step, entry.Spec)
}

func (c *Cluster) storeStep(ctx context.Context, step *plan.Plan, copies int) (*Entry, error) {
	stored, err := c.open(step.Spec.ID)
	if err != nil {
		return nil, err
	}
	if _, err := stored.Create(ctx, copies); err != nil {
		return nil, err
	}
	c.shareBlocks(step)
	err = pipeline.Fingerprint(step, func(name string, data []byte) error { return save(ctx, stored, name, data) })
	if err != nil {
		return nil, err
	}
	step.Spec.Created = time.Now()
	entry := &Entry{Spec: step.Spec, Status: job.Status{State: job.Running}}
	ours, err := c.putEntry(ctx, entry)
	if err != nil || ours {
		return entry, err
	}
	return c.Job(ctx, step.Spec.ID)
}

// removeSteps goes by the streams, so it also finds a step whose storing was cut short.
func (c *Cluster) removeSteps(ctx context.Context, parent string) error {
	if _, isStep := job.ParentOf(parent); isStep {
		return nil
	}
	ids, err := c.bus.StoredIDs(ctx)
	if err != nil {
		return err
	}
	for _, id := range ids {
		if of, isStep := job.ParentOf(id); !isStep || of != parent {
			continue
		}
		if err := c.Remove(ctx, id); err != nil {
			return err
		}
	}
	return nil
}

// pipelineStatus is StoredStatus for a pipeline.
func (c *Cluster) pipelineStatus(ctx context.Context, entry *Entry) (job.Status, error) {
	steps, err := c.Steps(ctx, entry.Spec)
	if err != nil {
		return job.Status{}, err
	}
	var total job.Status
	for _, step := range steps {
		status := step.Status
		if status.State != job.Done {
			status, err = c.StoredStatus(ctx, step)
			if err != nil {
				return job.Status{}, err
			}
		}
		total = pipeline.Total(total, step.Spec.StepName(), status)
	}
	if entry.Status.Violations > total.Violations { // the rest are the result's, which no step has
		total.Violations = entry.Status.Violations
		total.Violated = entry.Status.Violated
	}
	total.State = entry.Status.State
	total.Failure = entry.Status.Failure
	return total, nil
}
