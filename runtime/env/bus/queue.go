package bus

import (
	"encoding/json"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const (
	pullsSuffix = "pulls"
	pullVersion = 1
	// taskHeader marks a message as a task, and gives its number among those sent to its worker.
	taskHeader = "Sanguine-Task"

	maxQueued = 1 << 16
	// A task older than this has long been issued again.
	maxTaskAge = time.Minute
	// pullLife is how long a silent worker is still sent tasks.
	pullLife = 4 * lastPullRepeat
	// taskTransit is how long a task may be on its way before it counts as lost.
	taskTransit = time.Second
)

// pull is all that a worker wants now, so one that is lost or repeated does no harm.
type pull struct {
	Version  int          `json:"version"`
	Worker   node.Address `json:"worker"`
	Region   int          `json:"region"`
	Received uint64       `json:"received"` // the highest number of a task that has come
	Wanted   int          `json:"wanted"`   // further tasks
}

// queue hands a leader's tasks to the workers that pull. It is kept in the leader's memory
// alone: a task that is lost with it is issued again, from the journal's state.
type queue struct {
	job    *Job
	sticky bool // of equally idle workers, the last one gets a task, and not the next in turn

	mutex   sync.Mutex
	tasks   map[int][]queuedTask // by region, oldest first
	pullers []*puller
}

type queuedTask struct {
	data   []byte
	queued time.Time
}

// puller is what the queue knows of a worker.
type puller struct {
	pull
	heard    time.Time
	sent     uint64 // the number of its last task
	lastSent time.Time
}

// room is what the worker wants, less what is on its way there.
func (p *puller) room() int { return p.Wanted - int(p.sent-p.Received) }

func (q *queue) add(region int, task []byte) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if len(q.tasks[region]) < maxQueued {
		q.tasks[region] = append(q.tasks[region], queuedTask{task, time.Now()})
	}
	q.handOut(region)
}

// hear takes a pull, and reports whether it was well formed.
func (q *queue) hear(data []byte) bool {
	var latest pull
	if json.Unmarshal(data, &latest) != nil || latest.Version != pullVersion {
		return false
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.pullers = slices.DeleteFunc(q.pullers, func(p *puller) bool { return time.Since(p.heard) > maxTaskAge })
	at := slices.IndexFunc(q.pullers, func(p *puller) bool { return p.Worker == latest.Worker && p.Region == latest.Region })
	if at < 0 {
		at = len(q.pullers)
		q.pullers = append(q.pullers, &puller{})
	}
	p := q.pullers[at]
	p.pull = latest
	p.heard = time.Now()
	if p.sent < p.Received || time.Since(p.lastSent) > taskTransit {
		p.sent = p.Received
	}
	q.handOut(latest.Region)
	return true
}

func (q *queue) handOut(region int) {
	for len(q.tasks[region]) > 0 {
		task := q.tasks[region][0]
		if time.Since(task.queued) < maxTaskAge {
			p := q.idlest(region)
			if p == nil {
				return
			}
			p.sent++
			p.lastSent = time.Now()
			header := nats.Header{taskHeader: {strconv.FormatUint(p.sent, 10)}}
			_ = q.job.send(p.Worker, header, task.data) // its lease covers the loss
		}
		q.tasks[region][0] = queuedTask{}
		q.tasks[region] = q.tasks[region][1:]
	}
}

// idlest picks the worker with the most room, so that none gets a second task while another has none.
func (q *queue) idlest(region int) (best *puller) {
	for _, p := range q.pullers {
		if p.Region != region || p.room() <= 0 || time.Since(p.heard) > pullLife {
			continue
		}
		if best == nil || p.room() > best.room() || p.room() == best.room() && p.lastSent.Before(best.lastSent) != q.sticky {
			best = p
		}
	}
	return best
}
