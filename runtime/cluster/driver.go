package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"sync"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/pipeline"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// driverTick is how often a driver broadcasts its pipeline's status, as a leader does its job's.
const driverTick = 100 * time.Millisecond

// driver runs a pipeline's code, and is to it what a leader is to a job.
type driver struct {
	*Handle
	stored *bus.Job
	// alone says that no fleet serves the steps, so that the driver hosts their nodes.
	alone bool

	mutex  sync.Mutex
	status job.Status
}

// drivePipeline watches its own driver, and so meets a deadline or a cancellation as any watcher does.
func (h *Handle) drivePipeline(ctx context.Context, progress func(job.Status)) (job.Status, error) {
	ctx, cancel := h.cluster.guard(ctx)
	var thread sync.WaitGroup
	defer withinGrace(thread.Wait)
	defer cancel(nil)
	thread.Go(func() {
		if err := h.runDriver(ctx, true); err != nil {
			cancel(err)
		}
	})
	return h.Await(ctx, progress)
}

// runDriver returns nil once it has recorded the pipeline's end, be that a result or a failure.
func (h *Handle) runDriver(ctx context.Context, alone bool) error {
	stored, err := h.cluster.open(h.Spec.ID)
	if err != nil {
		return err
	}
	d := &driver{Handle: h, stored: stored, alone: alone, status: job.Status{State: job.Running}}
	stopTicking := every(ctx, driverTick, func() { h.cluster.publishStatus(stored, d.latest()) })
	err = d.produce(ctx)
	stopTicking()

	last := d.latest()
	last.Waiting = ""
	switch {
	case err == nil:
		last.State = job.Done
	case errors.As(err, new(pipeline.Failure)):
		last.State = job.Failed
		last.Failure = err.Error()
	default:
		return causeOf(ctx, err)
	}
	if err := h.cluster.end(ctx, h.Spec.ID, last); err != nil {
		return causeOf(ctx, err)
	}
	h.cluster.publishStatus(stored, last)
	return nil
}

// produce stores the result before the end is recorded, so a pipeline that is done has one.
func (d *driver) produce(ctx context.Context) error {
	code, input, err := d.pipeline(ctx)
	if err != nil {
		return err
	}
	outcome, err := pipeline.Replay(d.Spec, code, input, func(number int, step *plan.Plan) (program.Result, job.Status, error) {
		return d.runStep(ctx, number, step)
	})
	if err != nil {
		return err
	}
	return save(ctx, d.stored, pipeline.OutcomeName, outcome.Encode())
}

func (d *driver) runStep(ctx context.Context, number int, step *plan.Plan) (program.Result, job.Status, error) {
	c := d.cluster
	entry, err := c.ensureStep(ctx, step)
	if err != nil {
		return nil, job.Status{}, err
	}
	if entry.Status.State == job.Cancelled { // by its own id: it is the pipeline's state that counts
		entry, err = c.Resume(ctx, step.Spec.ID, 0)
		if err != nil {
			return nil, job.Status{}, err
		}
	}
	before := d.latest()
	progress := func(status job.Status) { d.note(pipeline.Total(before, step.Spec.StepName(), status)) }
	status := entry.Status
	c.log.Debug().Str("job", d.Spec.ID).Int("step", number).Str("program", step.Spec.StepName()).
		Str("state", string(status.State)).Msg("reached a step")
	progress(status)
	switch {
	case status.State != job.Running:
	case d.alone:
		status, err = c.Drive(ctx, entry.Spec, EveryRole(entry.Spec, d.apps...), progress)
	default:
		status, err = c.awaitID(ctx, step.Spec.ID, progress)
	}
	if err == nil {
		err = ErrorOf(status)
	}
	if err != nil {
		return nil, status, err
	}
	result, err := c.Result(ctx, step)
	return result, status, err
}

func (d *driver) note(status job.Status) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.status = status
}

func (d *driver) latest() job.Status {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.status
}

func (c *Cluster) publishStatus(stored *bus.Job, status job.Status) {
	if data, err := json.Marshal(statusMessage{statusVersion, status}); err == nil {
		_ = c.conn.Publish(stored.Subject(statusSuffix), data) // watchers also ask the registry
	}
}

// every calls tick on a goroutine of its own, until ctx ends or stop is called, which waits for it.
func every(ctx context.Context, interval time.Duration, tick func()) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var thread sync.WaitGroup
	thread.Go(func() {
		for sleep(ctx, interval) {
			tick()
		}
	})
	return func() {
		cancel()
		thread.Wait()
	}
}
