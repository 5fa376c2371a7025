package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"sync"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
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
	alone  bool
	copies int // of each step's streams

	mutex      sync.Mutex
	status     job.Status
	otherBuild string // the latest warning that a worker is of another build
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
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	h.cluster.onOtherBuild(ctx, h.Spec.ID, d.noteOtherBuild)
	stopTicking := every(ctx, driverTick, func() { h.cluster.publishStatus(stored, d.latest()) })
	err = d.produce(ctx)
	stopTicking()
	return causeOf(ctx, d.end(ctx, err))
}

// end records how the pipeline ended. It returns a failure that may pass, and records nothing then.
func (d *driver) end(ctx context.Context, failure error) error {
	last := d.latest()
	last.State = job.Done
	last.Waiting = ""
	// A restored folder or the right binary mends these, so they may be resumed.
	mendable := errors.Is(failure, node.ErrDamaged) || errors.Is(failure, pipeline.ErrDiverged)
	if failure != nil {
		if !mendable && !errors.As(failure, new(pipeline.Failure)) {
			return failure
		}
		last.State = job.Failed
		last.Failure = failure.Error()
	}
	_, err := d.cluster.change(ctx, d.Spec.ID, func(entry *Entry) bool {
		d.mutex.Lock()
		defer d.mutex.Unlock()
		entry.OtherBuild = cmp.Or(d.otherBuild, entry.OtherBuild)
		entry.Damaged = mendable
		return entry.end(last)
	})
	if err == nil {
		d.cluster.publishStatus(d.stored, last)
	}
	return err
}

// produce stores the result before the end is recorded, so a pipeline that is done has one.
func (d *driver) produce(ctx context.Context) error {
	code, input, err := d.pipeline(ctx)
	if err != nil {
		return err
	}
	if d.copies, err = d.stored.ChosenCopies(ctx); err != nil {
		return err
	}
	outcome, err := pipeline.Replay(d.Spec, code, input, func(number int, step *plan.Plan) (program.Result, job.Status, error) {
		return d.runStep(ctx, number, step)
	})
	d.note(pipeline.WithViolations(d.latest(), outcome.Violated))
	if err != nil {
		return err
	}
	return save(ctx, d.stored, pipeline.OutcomeName, outcome.Encode())
}

func (d *driver) runStep(ctx context.Context, number int, step *plan.Plan) (program.Result, job.Status, error) {
	c := d.cluster
	entry, err := c.ensureStep(ctx, step, d.copies)
	// A step may have been cancelled by its own id, or failed for damage. It is the pipeline's state that counts.
	if err == nil && (entry.Status.State == job.Cancelled || entry.Damaged) {
		entry, err = c.Resume(ctx, step.Spec.ID, 0)
	}
	if err != nil {
		return nil, job.Status{}, err
	}
	c.log.Debug().Str("job", d.Spec.ID).Int("step", number).Str("program", step.Spec.StepName()).
		Str("state", string(entry.Status.State)).Msg("reached a step")
	status, err := d.finishStep(ctx, entry)
	if err != nil {
		return nil, status, err
	}
	result, err := c.Result(ctx, step)
	return result, status, err
}

// finishStep returns nil once the step is done.
func (d *driver) finishStep(ctx context.Context, entry *Entry) (status job.Status, err error) {
	c := d.cluster
	spec := entry.Spec
	before := d.latest()
	progress := func(status job.Status) { d.note(pipeline.Total(before, spec.StepName(), status)) }
	status = entry.Status
	progress(status)
	switch {
	case status.State != job.Running:
	case d.alone:
		status, err = c.Drive(ctx, spec, EveryRole(spec, d.apps...), progress)
	default:
		status, err = c.awaitID(ctx, spec.ID, progress)
	}
	if err != nil || status.State != job.Failed {
		return status, cmp.Or(err, ErrorOf(status))
	}
	ended, err := c.Job(ctx, spec.ID)
	switch {
	case err != nil:
		return status, err
	case ended.Damaged:
		return status, damagedStep(status.Failure)
	}
	return status, pipeline.Failure{Err: ErrorOf(status)}
}

// damagedStep is the failure of a step that its stored data caused.
type damagedStep string

func (d damagedStep) Error() string { return string(d) }
func (damagedStep) Unwrap() error   { return node.ErrDamaged }

func (d *driver) noteOtherBuild(warning string) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.otherBuild = warning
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
	if data, err := json.Marshal(statusMessage{Version: statusVersion, Status: status}); err == nil {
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
