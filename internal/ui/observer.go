package ui

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	listInterval = time.Second
	listTimeout  = 3 * time.Second
	// justSubmitted is the age up to which a job was seen from its start, so that its charts may begin at zero.
	justSubmitted = 2 * listInterval
)

var errNotObserving = errors.New("the process is starting or stopping")

// observer keeps up with a cluster's jobs, whether or not a page is open.
type observer struct {
	mutex   sync.Mutex
	jobs    []*watched // oldest first; replaced, never changed
	nodes   []cluster.Node
	problem error // why the list may be out of date
}

func newObserver() *observer { return &observer{problem: errNotObserving} }

func (o *observer) current() ([]*watched, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.jobs, o.problem
}

func (o *observer) set(jobs []*watched, problem error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.jobs = jobs
	o.problem = problem
}

func (o *observer) clusterNodes() []cluster.Node {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.nodes
}

func (o *observer) setNodes(nodes []cluster.Node) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.nodes = nodes
}

func (o *observer) find(id string) *watched {
	jobs, _ := o.current()
	if at := slices.IndexFunc(jobs, func(w *watched) bool { return w.spec.ID == id }); at >= 0 {
		return jobs[at]
	}
	return nil
}

// start lists the jobs once before it returns, so that no status of one that is there is missed.
func (o *observer) start(ctx context.Context, engine *cluster.Cluster) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var threads sync.WaitGroup
	listing := o.list(ctx, engine, cluster.Listing{}, &threads)
	threads.Go(func() {
		for {
			select {
			case <-ctx.Done():
				jobs, _ := o.current()
				o.set(jobs, errNotObserving)
				return
			case <-time.After(listInterval):
				listing = o.list(ctx, engine, listing, &threads)
			}
		}
	})
	return func() {
		cancel()
		threads.Wait()
	}
}

func (o *observer) list(ctx context.Context, engine *cluster.Cluster, earlier cluster.Listing, threads *sync.WaitGroup) cluster.Listing {
	listCtx, cancel := context.WithTimeout(ctx, listTimeout)
	defer cancel()
	known, _ := o.current()
	listing, err := engine.Relist(listCtx, earlier)
	if err != nil {
		o.set(known, err)
		return earlier
	}
	byID := make(map[string]*watched, len(known))
	for _, w := range known {
		byID[w.spec.ID] = w
	}
	jobs := make([]*watched, len(listing.Entries))
	for i, entry := range listing.Entries {
		jobs[i] = byID[entry.Spec.ID]
		if jobs[i] == nil {
			jobs[i] = &watched{engine: engine, spec: entry.Spec}
		}
		if watch := jobs[i].noteEntry(entry); watch != nil {
			threads.Go(func() { jobs[i].follow(ctx, watch) })
		}
		jobs[i].details.dropIfIdle()
	}
	o.setNodes(listing.Nodes)
	o.set(jobs, nil)
	return listing
}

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
	history   history
	counters  counters
}

// noteEntry returns a subscription if the job runs and nobody follows it.
func (w *watched) noteEntry(entry *cluster.Entry) *cluster.Watch {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	running := entry.Status.State == job.Running
	if w.following {
		return nil
	}
	if entry.Changed.Equal(w.changed) && w.status.State != job.Running {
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
	w.following = err == nil && status.State == job.Running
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
