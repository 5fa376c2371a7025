package cluster

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	// stallStatuses, at ten a second, is how long a job in one process may be stuck.
	stallStatuses = 150
	// stopGrace is how long a job's nodes get to stop. An update that never returns must not hold the process.
	stopGrace = 2 * time.Second
)

// Await follows a job until it ends, and cancels it at its deadline. It passes each status
// to progress, which may be nil, and returns the first that is not running.
func (c *Cluster) Await(ctx context.Context, entry *Entry, progress func(job.Status)) (job.Status, error) {
	if entry.Status.State == job.Running {
		return c.awaitID(ctx, entry.Spec.ID, progress)
	}
	c.warnOnce(entry.OtherBuild)
	return entry.Status, nil
}

// awaitID listens before it reads the entry, so that it need not poll for the end of a short job.
func (c *Cluster) awaitID(ctx context.Context, id string, progress func(job.Status)) (job.Status, error) {
	watch, err := c.Watch(id)
	if err != nil {
		return job.Status{}, err
	}
	defer watch.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c.onOtherBuild(ctx, id, c.warnOnce)
	entry, err := c.Job(ctx, id)
	if err != nil {
		return job.Status{}, causeOf(ctx, err)
	}
	c.warnOnce(entry.OtherBuild)
	if err := watch.awaitJournal(ctx, entry); err != nil {
		return job.Status{}, err
	}
	if entry.Status.State == job.Running {
		return watch.untilEnd(ctx, entry, progress)
	}
	if progress != nil {
		progress(entry.Status)
	}
	return entry.Status, nil
}

func (w *Watch) untilEnd(ctx context.Context, entry *Entry, progress func(job.Status)) (job.Status, error) {
	for {
		status, err := w.Next(ctx)
		if err == nil && status.State == job.Running && !entry.Deadline.IsZero() && time.Now().After(entry.Deadline) {
			entry, err = w.cluster.expire(ctx, entry, status)
			if err == nil && entry.Status.State != job.Running {
				status = entry.Status
			}
		}
		if err == nil && progress != nil {
			progress(status)
		}
		if err != nil || status.State != job.Running {
			return status, err
		}
	}
}

// expire cancels a job, unless it has been given more time.
func (c *Cluster) expire(ctx context.Context, due *Entry, status job.Status) (*Entry, error) {
	why := "timed out waiting for " + awaited(due.Spec, status)
	ctx, cancel := context.WithTimeout(ctx, cleanupTimeout)
	defer cancel()
	entry, err := c.change(ctx, due.Spec.ID, func(entry *Entry) bool { return entry.Deadline.Equal(due.Deadline) && entry.cancel(why) })
	if err != nil {
		return nil, fmt.Errorf("job %s %s, and could not be cancelled: %w", due.Spec.ID, why, err)
	}
	return entry, nil
}

// awaited names what a running job needs next, whether or not it has stalled.
func awaited(spec *job.Spec, status job.Status) string {
	switch {
	case status.Waiting != "":
		return status.Waiting
	case len(status.Workers) == 0:
		return "a worker that has the app " + spec.App
	}
	return fmt.Sprintf("the workers to finish round %d, with %d vertices to go", status.Round+1, status.Pending)
}

// Drive hosts all of a job's nodes until the job ends, or goes idle if it is live, and returns its last status.
// No other process will come to help, so it fails if the job is stuck.
func (c *Cluster) Drive(ctx context.Context, spec *job.Spec, host Host, progress func(job.Status)) (job.Status, error) {
	ctx, cancel := c.guard(ctx)
	defer cancel(nil)
	entry, err := c.Job(ctx, spec.ID)
	if err != nil {
		return job.Status{}, causeOf(ctx, err)
	}
	watch, err := c.Watch(spec.ID)
	if err != nil {
		return job.Status{}, err
	}
	defer watch.Close()
	watch.awaited = math.MaxUint64
	stop, err := c.HostJob(ctx, spec, host)
	if err != nil {
		return job.Status{}, causeOf(ctx, err)
	}
	defer withinGrace(stop)
	stall := stallWatch{workers: host.Workers}
	return watch.untilEnd(ctx, entry, func(status job.Status) {
		if progress != nil {
			progress(status)
		}
		if stall.stuck(status) {
			cancel(fmt.Errorf("job %s is stuck, waiting for %s", spec.ID, status.Waiting))
		}
	})
}

func withinGrace(stop func()) {
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		stop()
	}()
	select {
	case <-stopped:
	case <-time.After(stopGrace):
	}
}

// stallWatch tells a stuck job from a slow program.
type stallWatch struct {
	workers int
	tasks   uint64
	count   int
}

func (s *stallWatch) stuck(status job.Status) bool {
	// A worker that is starved of time falls silent, and one in a long task holds it without complaint.
	computing := status.Replicas != nil && len(status.Workers) < s.workers ||
		slices.ContainsFunc(status.Workers, func(w job.WorkerStatus) bool { return w.Tasks > 0 && w.Waiting == "" })
	s.count++
	if computing || status.Waiting == "" || status.Waiting == noLeader || status.Tasks != s.tasks {
		s.tasks = status.Tasks
		s.count = 0
	}
	return s.count > stallStatuses
}
