package framework

import (
	"context"
	"sync"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
)

// embeddedJobs does a fleet's part for an embedded engine: a job runs whether or not anyone waits for it.
type embeddedJobs struct {
	mutex  sync.Mutex
	drives map[string]*drive // by job, while it runs or if it could not
}

// drive is one job's nodes.
type drive struct {
	cancel  context.CancelFunc
	stopped chan struct{}
	// healthy ends, with the cause, if the nodes stop for a fault before the job has ended.
	healthy context.Context
}

// start drives a job until it ends or ctx does, in the place of any earlier drive.
func (e *embeddedJobs) start(ctx context.Context, handle *cluster.Handle) {
	id := handle.Spec.ID
	ctx, cancel := context.WithCancel(ctx)
	healthy, fail := context.WithCancelCause(context.WithoutCancel(ctx))
	d := &drive{cancel: cancel, stopped: make(chan struct{}), healthy: healthy}
	earlier := e.put(id, d)
	go func() {
		defer close(d.stopped)
		defer cancel()
		earlier.stop()
		_, err := handle.Drive(ctx, nil)
		if err != nil && ctx.Err() == nil {
			fail(err)
			return
		}
		e.forget(id, d)
	}()
}

func (e *embeddedJobs) put(id string, d *drive) (earlier *drive) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.drives == nil {
		e.drives = map[string]*drive{}
	}
	earlier = e.drives[id]
	e.drives[id] = d
	return earlier
}

func (e *embeddedJobs) forget(id string, d *drive) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.drives[id] == d {
		delete(e.drives, id)
	}
}

// find returns nil if the job is not driven here, as on a fleet.
func (e *embeddedJobs) find(id string) *drive {
	if e == nil {
		return nil
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.drives[id]
}

func (e *embeddedJobs) stopAll() {
	e.mutex.Lock()
	drives := e.drives
	e.drives = nil
	e.mutex.Unlock()
	for _, d := range drives {
		d.stop()
	}
}

// stop waits for the nodes, if there are any.
func (d *drive) stop() {
	if d != nil {
		d.cancel()
		<-d.stopped
	}
}
