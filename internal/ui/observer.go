package ui

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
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
