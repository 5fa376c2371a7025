package scheduler

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

const (
	home = 0 // the journal's region

	leastUsefulRoom    = 1 // batches
	leastChosenRoom    = 2 // batches: who chooses a batch size means tasks to overlap
	longestElasticTask = 4096
)

// Dispatch issues every task that may start now. Their reads must include record minSeq.
func (c *Scheduler) Dispatch(minSeq uint64, enqueue func(region int, task *wire.Task)) {
	slots, total := c.roster.slots(), 0
	for _, s := range slots {
		total += s
	}
	for c.phase < certifier.Recovering && len(c.flights) < c.window.size(total) {
		region, free := c.nextRegion(slots)
		if !free || len(c.flights) > 0 && c.flights[0].alone {
			return
		}
		f, ok := c.nextFlight(c.window.size(total))
		if !ok {
			return
		}
		if len(f.vertices) == 0 && c.phase == certifier.Updating {
			continue
		}
		c.issued.Number++
		f.number, f.region = c.issued.Number, region
		f.strong, _ = c.Quorums()
		c.flights = append(c.flights, f)
		c.assigned[region] += len(f.vertices)
		enqueue(region, c.taskOf(f, minSeq))
	}
}

// nextRegion picks the region that has been given least, so each does an equal share.
// A region with no workers is passed over, and does not make up for it later.
func (c *Scheduler) nextRegion(slots []int) (region int, free bool) {
	if c.lastOfRound() && slots[home] > 0 && c.assigned[home] <= slices.Min(c.assigned)+c.Active()/16+c.spec.Settings.Batch {
		return home, c.flying(home) < slots[home]
	}
	region = -1
	for r := range slots {
		if (slots[r] > 0 || c.roster.settling()) && (region < 0 || c.assigned[r] < c.assigned[region]) {
			region = r
		}
	}
	if region < 0 {
		return 0, false
	}
	for r := range slots {
		c.assigned[r] = max(c.assigned[r], c.assigned[region])
	}
	return region, c.flying(region) < slots[region]
}

// lastOfRound reports whether only retries and the round's close are left. Everything
// waits for those, so they run beside the journal while that keeps the shares near equal.
func (c *Scheduler) lastOfRound() bool { return c.backlog.cursor == len(c.backlog.fresh) }

func (c *Scheduler) flying(region int) (tasks int) {
	for _, f := range c.flights {
		if f.region == region {
			tasks++
		}
	}
	return tasks
}

// nextFlight picks the next task's vertices, if any may start.
func (c *Scheduler) nextFlight(window int) (*flight, bool) {
	b, batch, idle := c.backlog, c.spec.Settings.Batch, len(c.flights) == 0
	if c.phase == certifier.Closing {
		return &flight{alone: true}, idle
	}
	if b.cursor < b.hubs { // hubs conflict with everything
		return &flight{vertices: b.takeFresh(b.hubs), alone: true}, true
	}
	f := &flight{}
	size, room := c.pace(window)
	end := min(b.cursor+size, len(b.fresh))
	switch {
	case len(b.retries) > 0 && (len(b.retries) >= min(size, batch) || b.waited >= window || b.cursor == end):
		f.vertices, b.waited = take(&b.retries, min(size, batch), c.state.Pending), 0
	case b.cursor < end && (idle || end <= c.flights[0].limit):
		f.vertices, f.fresh = b.takeFresh(end), true
	case len(b.stubborn) > 0 && idle:
		f.vertices, f.alone = take(&b.stubborn, batch, c.state.Pending), true
	default:
		return nil, false
	}
	if f.limit = len(b.fresh); c.spec.Locking() {
		c.horizon = max(c.horizon, min(b.cursor+room, len(b.fresh)))
		f.limit = c.horizon
	}
	return f, true
}

// pace returns the size of the next fresh task, and how many vertices after it may start before it ends.
func (c *Scheduler) pace(window int) (size, room int) {
	b, batch := c.backlog, c.spec.Settings.Batch
	// Even a sparse graph conflicts everywhere when most of it runs at once, as it could with many workers.
	crowded := min(c.spec.Room(b.fresh[min(b.cursor, len(b.fresh)-1)]), max(c.spec.Graph.Vertices/3, batch)) / batch
	switch size, costly := c.cost.taskSize(batch); {
	case costly && c.roster.regions == 1: // a lost lock costs little beside an idle worker
		return size, 2 * (window - 1) * size
	case !c.spec.Elastic:
		crowded = max(crowded, leastChosenRoom)
	case crowded < leastUsefulRoom: // little could run beside it, so save the round trips instead
		return max(batch, min(8*batch, longestElasticTask)), 0
	}
	return batch, min(crowded, (window-1)*3/2) * batch // the window, and more so that quick tasks can pass a slow one
}

func (c *Scheduler) taskOf(f *flight, minSeq uint64) *wire.Task {
	s := c.state
	task := &wire.Task{ID: c.issued, Round: s.Round, RoundStartSeq: s.RoundStartSeq, MinSeq: minSeq, Vertices: f.vertices, Strong: f.strong, Totals: s.Totals}
	if c.phase == certifier.Closing {
		task.Close, task.Contributions = true, s.Contributions
	}
	if c.spec.Locking() && !f.alone {
		task.Rivals = c.rivals(f)
	}
	return task
}

// rivals lists the vertices that can run beside a flight: those of the other flights,
// those that wait for a retry, and the fresh ones up to its limit.
func (c *Scheduler) rivals(f *flight) (rivals wire.Rivals) {
	b := c.backlog
	var ranges [][2]uint32
	add := func(vertices []uint32, unbroken bool) {
		if unbroken && len(vertices) > 0 {
			ranges = append(ranges, [2]uint32{vertices[0], vertices[len(vertices)-1] + 1})
			return
		}
		for _, vertex := range vertices {
			ranges = append(ranges, [2]uint32{vertex, vertex + 1})
		}
	}
	for _, other := range c.flights {
		if other != f {
			add(other.vertices, other.fresh)
		}
	}
	add(b.retries, false)
	add(b.fresh[b.cursor:f.limit], true)
	slices.SortFunc(ranges, func(a, b [2]uint32) int { return cmp.Compare(a[0], b[0]) })
	for _, r := range ranges {
		if len(rivals) > 0 && rivals[len(rivals)-1] == r[0] {
			rivals[len(rivals)-1] = r[1]
		} else {
			rivals = append(rivals, r[0], r[1])
		}
	}
	return rivals
}
