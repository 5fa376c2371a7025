package worker

import (
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

const (
	// timeSlice is how long a task computes before it lets the worker's messages through.
	timeSlice = 20 * time.Millisecond
	// The clock is read less often, down to once in maxStride updates, while they take less than quick together.
	quick     = 200 * time.Microsecond
	maxStride = 128

	// A task ends early, and gives its other vertices back, once its record has maxRecord bytes,
	// or once it has computed for longTask at more than costlyUpdate an update. Other workers may be idle.
	maxRecord    = 4 << 20
	longTask     = 150 * time.Millisecond
	costlyUpdate = 20 * time.Microsecond

	// A task that runs on commits after so long, or so many updates for each vertex of the job, so that its work is safe and shows.
	longRunOn        = 2 * time.Second
	updatesPerVertex = 32
)

// pacer implements program.Pacer for one attempt.
type pacer struct {
	*attempt
	computed time.Duration // until looked
	looked   time.Time
	yielded  time.Duration // computed, when it last gave way
	running  bool          // between start and stop
	stride   int
	nextLook int // in updates
}

func (p *pacer) start() {
	p.looked = p.env.Now()
	p.computed = 0
	p.stride = 1
	p.running = true
	p.compute()
}

func (p *pacer) stop() {
	p.look()
	p.running = false
	p.rest()
}

func (p *pacer) look() (since time.Duration) {
	now := p.env.Now()
	since = now.Sub(p.looked)
	p.looked = now
	p.computed += since
	return since
}

// exclude keeps a wait, until the returned function is called, out of the time computed.
func (p *pacer) exclude() (resume func()) {
	if !p.running {
		return func() {}
	}
	p.look()
	p.rest()
	return func() {
		p.looked = p.env.Now()
		p.compute()
	}
}

func (p *pacer) Doomed(vertex uint32) bool {
	_, doomed := slices.BinarySearch(p.doomed, vertex)
	return doomed
}

func (p *pacer) Enough(updates int) bool { return updates >= p.nextLook && p.review(updates) }

func (p *pacer) review(updates int) (enough bool) {
	if p.look() < quick {
		p.stride = min(2*p.stride, maxStride)
	} else {
		p.stride = max(p.stride/2, 1)
	}
	p.nextLook = updates + p.stride
	if p.computed-p.yielded > timeSlice {
		p.yielded = p.computed
		resume := p.exclude()
		p.fiber.Sleep(p.env, 0)
		resume()
	}
	switch {
	case p.spec.RunsOn() && p.spec.Synchronous: // its record has only final values, however long it runs
		return p.ranOnEnough(updates)
	case p.record.Size() > maxRecord:
		return true
	case p.spec.RunsOn():
		return p.ranOnEnough(updates)
	}
	return p.computed > longTask && p.computed > time.Duration(updates)*costlyUpdate
}

func (p *pacer) ranOnEnough(updates int) bool {
	return p.computed > longRunOn || updates > updatesPerVertex*p.task.Lens[cells.Values]
}
