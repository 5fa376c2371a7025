package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/pipeline"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// submitPipeline is Submit for a job that stores only its input. Its steps are stored as they come.
func (c *Cluster) submitPipeline(ctx context.Context, p *plan.Plan, timeout time.Duration) (*Entry, error) {
	input, err := pipeline.EncodeInput(p.Input)
	if err != nil {
		return nil, fmt.Errorf("storing the job: %w", err)
	}
	return c.submit(ctx, p.Spec, []plan.Object{{Name: pipeline.InputName, Encode: func() []byte { return input }}}, timeout)
}

func save(ctx context.Context, stored *bus.Job, name string, data []byte) error {
	return bus.Retry(ctx, func() error { return stored.Save(ctx, name, data) })
}

func (c *Cluster) load(ctx context.Context, id, name string) ([]byte, error) {
	stored, err := c.open(id)
	if err != nil {
		return nil, err
	}
	data, err := stored.Reader().Load(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) || bus.SeemsDamaged(err) {
		err = fmt.Errorf("%w: %w", err, node.ErrDamaged)
	}
	if err != nil {
		return nil, fmt.Errorf("%s of job %s: %w", name, id, err)
	}
	return data, nil
}

// PipelineInput fetches what a pipeline was given.
func (c *Cluster) PipelineInput(ctx context.Context, spec *job.Spec) (program.Input, error) {
	data, err := c.load(ctx, spec.ID, pipeline.InputName)
	if err != nil {
		return program.Input{}, err
	}
	return pipeline.DecodeInput(spec, data)
}

// pipeline returns the job's code, and what to run it on.
func (h *Handle) pipeline(ctx context.Context) (program.Pipeline, program.Input, error) {
	app, err := pipelineFor(h.Spec, h.apps)
	if err != nil {
		return nil, program.Input{}, err
	}
	code, err := app.Pipeline(h.Spec.Params)
	if err != nil {
		return nil, program.Input{}, err
	}
	if h.planned != nil {
		return code, h.planned.Input, nil
	}
	input, err := h.cluster.PipelineInput(ctx, h.Spec)
	return code, input, err
}

func pipelineFor(spec *job.Spec, apps []program.App) (program.PipelineApp, error) {
	for _, current := range apps {
		for _, app := range append([]program.App{current}, current.Info().Earlier...) {
			found, ok := app.(program.PipelineApp)
			if ok && app.Info().Name == spec.App && app.Info().Version == spec.AppVersion {
				return found, nil
			}
		}
	}
	return nil, fmt.Errorf("job %s needs the pipeline %s, which this binary does not have", spec.ID, spec.App)
}

func (h *Handle) storedOutcome(ctx context.Context) (pipeline.Outcome, error) {
	data, err := h.cluster.load(ctx, h.Spec.ID, pipeline.OutcomeName)
	if err != nil {
		return pipeline.Outcome{}, err
	}
	return pipeline.DecodeOutcome(data)
}

// pipelineResult runs none of the pipeline's steps or code again.
func (h *Handle) pipelineResult(ctx context.Context) (program.Result, error) {
	entry, err := h.cluster.Job(ctx, h.Spec.ID)
	if err != nil {
		return nil, err
	}
	outcome, err := h.storedOutcome(ctx)
	if err != nil {
		return nil, err
	}
	code, input, err := h.pipeline(ctx)
	if err != nil {
		return nil, err
	}
	return code.Finish(input, outcome.Values, entry.Status.Round)
}
