package cluster

import (
	"context"
	"fmt"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Handle is a stored job whose app this process has. It treats a pipeline and a single job alike.
type Handle struct {
	Spec *job.Spec

	cluster *Cluster
	apps    []program.App
	program program.Program
	planned *plan.Plan // nil unless this process has the graph at hand
}

// Start stores a job that was planned from an app. A timeout that is not zero counts from then.
func (c *Cluster) Start(ctx context.Context, p *plan.Plan, app program.App, timeout time.Duration) (*Handle, error) {
	submit := c.Submit
	if p.Spec.IsPipeline() {
		submit = c.submitPipeline
	}
	if _, err := submit(ctx, p, timeout); err != nil {
		return nil, err
	}
	return &Handle{Spec: p.Spec, cluster: c, apps: []program.App{app}, program: p.Program, planned: p}, nil
}

// Attach returns the handle of a job that was stored before, or says why none of the apps will do.
func (c *Cluster) Attach(spec *job.Spec, apps ...program.App) (*Handle, error) {
	if parent, isStep := job.ParentOf(spec.ID); isStep { // only its pipeline's code knows its start values
		return nil, fmt.Errorf("job %s is a step: name its pipeline, %s", spec.ID, parent)
	}
	configured, err := ProgramFor(spec, apps)
	if err != nil {
		return nil, err
	}
	return &Handle{Spec: spec, cluster: c, apps: apps, program: configured}, nil
}

// Program returns the job's program, with its parameters set.
func (h *Handle) Program() program.Program { return h.program }

// Await is [Cluster.Await], but progress hears even of a job that had ended already.
func (h *Handle) Await(ctx context.Context, progress func(job.Status)) (job.Status, error) {
	return h.cluster.awaitID(ctx, h.Spec.ID, progress)
}

// Drive is [Cluster.Drive] with every role, for a job that is running.
func (h *Handle) Drive(ctx context.Context, progress func(job.Status)) (job.Status, error) {
	if h.Spec.IsPipeline() {
		return h.drivePipeline(ctx, progress)
	}
	return h.cluster.Drive(ctx, h.Spec, EveryRole(h.Spec, h.apps...), progress)
}

// Result fetches the result of a job that is done.
func (h *Handle) Result(ctx context.Context) (program.Result, error) {
	switch {
	case h.Spec.IsPipeline():
		return h.pipelineResult(ctx)
	case h.planned != nil:
		return h.cluster.Result(ctx, h.planned)
	}
	return h.cluster.StoredResult(ctx, h.Spec, h.program)
}

// Verified says what a replay covered. For a pipeline, the spans of its steps' journals are added up.
type Verified struct {
	inspect.Verified
	Steps int
}

// Verify replays the job on one thread.
func (h *Handle) Verify(ctx context.Context) (Verified, error) {
	if h.Spec.IsPipeline() {
		return h.verifyPipeline(ctx)
	}
	stored, err := h.cluster.Archive(h.Spec)
	if err != nil {
		return Verified{}, err
	}
	replayed, err := inspect.Verify(ctx, stored, h.program)
	return Verified{Verified: replayed}, err
}
