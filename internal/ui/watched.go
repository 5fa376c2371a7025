package ui

import (
	"context"
	"sync"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// watched is what is known of one job.
type watched struct {
	engine  *cluster.Cluster
	spec    *job.Spec
	details details

	mutex     sync.Mutex
	status    job.Status
	changed   time.Time // of its entry
	ended     time.Time // zero while it runs
	following bool
	warm      bool          // its nodes are up for changes, so it is followed even while it is done
	took      time.Duration // by its first run, if it has been changed since
	history   history
	counters  counters
}

// noteEntry returns a subscription if the job runs and nobody follows it.
func (w *watched) noteEntry(entry *cluster.Entry) *cluster.Watch {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	running := entry.Status.State == job.Running
	w.warm = entry.Warm()
	w.took = entry.Took
	if w.following {
		return nil
	}
	if entry.Changed.Equal(w.changed) && w.status.State != job.Running && !w.warm {
		w.status.Check = entry.Status.Check // it comes later, and is no change of state
		w.status.CheckFailure = entry.Status.CheckFailure
		return nil
	}
	w.changed = entry.Changed
	w.ended = time.Time{}
	w.setStatus(entry.Status)
	if !running {
		w.ended = entry.Changed
		return nil
	}
	watch, err := w.engine.Watch(w.spec.ID)
	if err != nil {
		return nil // the next listing tries again
	}
	w.following = true
	if len(w.history.samples) == 0 && time.Since(w.spec.Created) < justSubmitted {
		w.history.add(0, job.Status{})
	}
	return watch
}

// setStatus keeps the last counts when a status has none, as after a cancellation.
func (w *watched) setStatus(status job.Status) {
	if status.Seq == 0 && w.status.Seq > 0 {
		w.status.State = status.State
		w.status.Failure = status.Failure
		w.status.Waiting = status.Waiting
		return
	}
	if status.Replicas == nil { // the registry keeps none, and the page shows those that the job ended with
		status.Workers = w.status.Workers
		status.Replicas = w.status.Replicas
	}
	w.status = status
	w.counters.raise(&status)
}

func (w *watched) follow(ctx context.Context, watch *cluster.Watch) {
	defer watch.Close()
	for following := true; following; {
		following = w.noteStatus(watch.Next(ctx))
	}
}

// noteStatus reports whether more will come. After an error the next listing subscribes again.
func (w *watched) noteStatus(status job.Status, err error) (following bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.following = err == nil && (status.State == job.Running || status.State == job.Done && w.warm)
	if err != nil {
		return false
	}
	w.setStatus(status)
	if w.status.Seq > 0 {
		w.history.add(time.Since(w.spec.Created), w.status)
	}
	if !w.following {
		w.ended = time.Now()
	}
	return w.following
}

// latest returns the job's status, and when it ended if it has.
func (w *watched) latest() (job.Status, time.Time) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.status, w.ended
}

// count works out the counts of a job that was cancelled before anyone here saw it run.
func (w *watched) count(ctx context.Context) {
	status, _ := w.latest()
	if status.State != job.Cancelled || status.Seq > 0 || !w.details.firstCount() {
		return
	}
	stored, err := w.engine.StoredStatus(ctx, &cluster.Entry{Spec: w.spec, Status: status})
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if err == nil && w.status.State == job.Cancelled {
		w.status = stored
		w.counters.raise(&stored)
	}
}
