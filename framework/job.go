package framework

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Job is a submitted job whose values have type V. It is safe for concurrent use.
// The end of a method's context ends only that call: [Job.Cancel] stops the job.
type Job[V any] struct {
	client   *Client
	handle   *cluster.Handle
	timeout  time.Duration
	progress func(Stats) // or nil
}

// Submit stores a job, and returns once it is durable and may run. On a fleet, it is served by
// the workers that have an app of this name, which get p's parameters and its other fields that are not zero.
func Submit[V any](ctx context.Context, c *Client, app string, g *graphs.Graph, p Program[V], with ...Option) (*Job[V], error) {
	if app == "" {
		return nil, errors.New("a job needs the name of its app")
	}
	params, err := fieldsToSend(c, p)
	if err != nil {
		return nil, err
	}
	r, err := newRequest(app, g, p, params, with)
	if err != nil {
		return nil, err
	}
	if r.data != "" || r.logger != nil {
		return nil, errors.New("WithData and WithLogger are for Run: a client takes both from its Config")
	}
	return submit[V](ctx, c, r)
}

func submit[V any](ctx context.Context, c *Client, r *request) (*Job[V], error) {
	j := &Job[V]{client: c, timeout: r.timeout, progress: r.progress}
	err := c.call(ctx, func(ctx context.Context) (err error) {
		j.handle, err = c.engine.Start(ctx, r.plan, r.app, r.timeout)
		return err
	})
	if err != nil {
		return nil, err
	}
	if c.embedded != nil {
		c.embedded.start(c.open, j.handle)
	}
	return j, nil
}

// Attach returns a job that was submitted before, by any process; or the latest, if id is empty.
// The program must be the job's, and takes the job's parameters.
func Attach[V any](ctx context.Context, c *Client, id string, p Program[V]) (*Job[V], error) {
	j := &Job[V]{client: c}
	err := c.call(ctx, func(ctx context.Context) error {
		entry, err := c.engine.Find(ctx, id)
		if err != nil {
			return err
		}
		j.handle, err = c.engine.Attach(entry.Spec, newApp(entry.Spec.App, "", p))
		return err
	})
	if err != nil {
		return nil, err
	}
	return j, nil
}

// ID returns the name by which [Attach] and the command line know the job.
func (j *Job[V]) ID() string { return j.handle.Spec.ID }

// Watch yields the job's status about ten times a second. The last is the first that is not
// [Running], unless an error comes before.
func (j *Job[V]) Watch(ctx context.Context) iter.Seq2[Status, error] {
	return func(yield func(Status, error) bool) {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		wanted := true
		_, err := j.follow(ctx, func(status job.Status) {
			wanted = wanted && yield(statusOf(status), nil)
			if !wanted {
				stop()
			}
		})
		if wanted && err != nil {
			yield(Status{}, err)
		}
	}
}

// Status returns how far the job is now.
func (j *Job[V]) Status(ctx context.Context) (Status, error) {
	var status job.Status
	err := j.client.call(ctx, func(ctx context.Context) error {
		entry, err := j.client.engine.Job(ctx, j.ID())
		if err != nil {
			return err
		}
		if j.abandoned() {
			status, err = j.client.engine.IdleStatus(ctx, entry, "a call of Resume")
		} else {
			status, err = j.client.engine.LiveStatus(ctx, entry)
		}
		return err
	})
	return statusOf(status), err
}

// abandoned reports whether nothing would run the job, as after a crash of an embedded engine.
func (j *Job[V]) abandoned() bool {
	return j.client.embedded != nil && j.client.embedded.find(j.ID()) == nil
}

// follow passes each status to progress, until the job ends.
func (j *Job[V]) follow(ctx context.Context, progress func(job.Status)) (last job.Status, _ error) {
	if drive := j.client.embedded.find(j.ID()); drive != nil {
		var release func()
		ctx, release = endingWith(ctx, drive.healthy)
		defer release()
	}
	err := j.client.call(ctx, func(ctx context.Context) (err error) {
		// In this order, since a drive is forgotten only after its job has ended.
		if j.abandoned() {
			entry, err := j.client.engine.Job(ctx, j.ID())
			if err == nil && entry.Warm() {
				j.client.embedded.start(j.client.open, j.handle)
			} else if err != nil || entry.Status.State == job.Running {
				return cmp.Or(err, fmt.Errorf("job %s was interrupted, and Resume finishes it", j.ID()))
			}
		}
		last, err = j.handle.Await(ctx, progress)
		return err
	})
	return last, err
}

// Wait returns nil once the job is done, or else why it failed or was cancelled.
func (j *Job[V]) Wait(ctx context.Context) error {
	_, err := j.wait(ctx)
	return err
}

func (j *Job[V]) wait(ctx context.Context) (job.Status, error) {
	status, err := j.follow(ctx, func(status job.Status) {
		if j.progress != nil {
			j.progress(statsOf(status))
		}
	})
	if err != nil {
		return status, err
	}
	return status, errorOf(status)
}

// Result waits for the job, fetches its result and checks it. If the program's check
// fails, it returns the result too, and an error that is [ErrCheck].
func (j *Job[V]) Result(ctx context.Context) (*Result[V], error) {
	status, err := j.wait(ctx)
	if err != nil {
		return nil, err
	}
	var finished program.Result
	err = j.client.call(ctx, func(ctx context.Context) (err error) {
		finished, err = j.handle.Result(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	return checked[V](finished, status, func() error {
		_, err := j.handle.Check(ctx, finished, status)
		return err
	})
}

// checked runs the program's check, and returns the result whether or not it passes.
func checked[V any](finished program.Result, status job.Status, check func() error) (*Result[V], error) {
	typed, whole := finished.(typedResult[V])
	if !whole {
		return nil, errors.New(lossyWarning)
	}
	err := check()
	result := typed.result
	result.Stats = statsOf(status)
	return result, err
}

// Cancel stops the job and keeps its work. It does nothing to a job that has ended.
func (j *Job[V]) Cancel(ctx context.Context) error {
	return j.client.call(ctx, func(ctx context.Context) error {
		_, err := j.client.engine.Cancel(ctx, j.ID())
		if err == nil {
			j.client.embedded.find(j.ID()).stop()
		}
		return err
	})
}

// Resume goes on with a job that was cancelled, timed out, or interrupted with its embedded engine.
// A timeout that this Job was submitted with starts afresh. It does nothing to a job that is done, or whose program failed.
func (j *Job[V]) Resume(ctx context.Context) error {
	c := j.client
	return c.call(ctx, func(ctx context.Context) error {
		if j.abandoned() {
			if err := c.engine.CheckWhole(ctx, j.ID()); err != nil {
				return err
			}
		}
		entry, err := c.engine.Resume(ctx, j.ID(), j.timeout)
		if err == nil && c.embedded != nil && entry.Status.State == job.Running {
			c.embedded.start(c.open, j.handle)
		}
		return err
	})
}

// Verify replays a job that has ended on one thread, and returns an error that names the first
// update that differs. A job long enough to have trimmed its journal is replayed from its oldest snapshot.
func (j *Job[V]) Verify(ctx context.Context) error {
	return j.client.call(ctx, func(ctx context.Context) error {
		replayed, err := j.handle.Verify(ctx)
		if err == nil && !replayed.Ended {
			return fmt.Errorf("job %s has not finished", j.ID())
		}
		return err
	})
}

// Remove stops the job, and deletes its graph, journal and result.
func (j *Job[V]) Remove(ctx context.Context) error {
	return j.client.call(ctx, func(ctx context.Context) error {
		j.client.embedded.find(j.ID()).stop()
		return j.client.engine.Remove(ctx, j.ID())
	})
}
