package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/pipeline"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// errNoFurther ends the replay of a pipeline where the pipeline itself stands.
var errNoFurther = errors.New("the pipeline has come no further")

// verifyPipeline runs the pipeline's code again on its stored input. Each step must be the one
// that the code asks for, and equal a serial run; and the result must be what the code returns.
func (h *Handle) verifyPipeline(ctx context.Context) (total Verified, _ error) {
	entry, err := h.cluster.Job(ctx, h.Spec.ID)
	if err != nil {
		return total, err
	}
	code, input, err := h.pipeline(ctx)
	if err != nil {
		return total, err
	}
	replayed, err := pipeline.Replay(h.Spec, code, input, func(_ int, step *plan.Plan) (program.Result, job.Status, error) {
		return h.verifyStep(ctx, step, &total)
	})
	status := entry.Status
	total.Ended = status.State == job.Done || status.State == job.Failed && !entry.Damaged
	switch {
	case errors.Is(err, pipeline.ErrDiverged):
		return total, err
	case status.State == job.Done && err == nil:
		return total, h.compareOutcome(ctx, replayed)
	case status.State == job.Done && errors.Is(err, errNoFurther):
		return total, &inspect.Mismatch{Where: "its end", What: fmt.Sprintf("the replay goes on after step %d", total.Steps)}
	case status.State == job.Failed && errors.As(err, new(pipeline.Failure)):
		return total, nil
	case total.Ended && (err == nil || errors.Is(err, errNoFurther)):
		return total, &inspect.Mismatch{Where: "its end", What: "the replay does not fail"}
	case errors.Is(err, errNoFurther):
		return total, nil
	}
	return total, err
}

func (h *Handle) verifyStep(ctx context.Context, step *plan.Plan, total *Verified) (program.Result, job.Status, error) {
	entry, err := h.cluster.Job(ctx, step.Spec.ID)
	if errors.Is(err, ErrNoJob) {
		err = errNoFurther
	}
	if err != nil {
		return nil, job.Status{}, err
	}
	if err := pipeline.CheckSame(step, entry.Spec); err != nil {
		return nil, job.Status{}, err
	}
	stored, err := h.cluster.Archive(entry.Spec)
	if err != nil {
		return nil, job.Status{}, err
	}
	replayed, err := inspect.Verify(ctx, stored, step.Program)
	if err != nil {
		return nil, job.Status{}, err
	}
	total.Steps++
	total.Updates += replayed.Updates
	total.After += replayed.After
	total.Through += replayed.Through
	if entry.Status.State == job.Failed {
		return nil, entry.Status, pipeline.Failure{Err: ErrorOf(entry.Status)}
	}
	if entry.Status.State != job.Done {
		return nil, entry.Status, errNoFurther
	}
	result, err := h.cluster.Result(ctx, step)
	return result, entry.Status, err
}

func (h *Handle) compareOutcome(ctx context.Context, replayed pipeline.Outcome) error {
	stored, err := h.storedOutcome(ctx)
	switch {
	case err != nil:
		return err
	case stored.Steps != replayed.Steps:
		return &inspect.Mismatch{Where: "its end", What: fmt.Sprintf("it ran %d steps, and the replay %d", stored.Steps, replayed.Steps)}
	case !bytes.Equal(stored.Values, replayed.Values):
		return &inspect.Mismatch{Where: "its end", What: "its result does not follow from its steps"}
	}
	return nil
}
