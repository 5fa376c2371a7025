package detect

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// Value is what a variable held, and who wrote it.
type Value struct {
	predicate.Variable
	Text string `json:"text"`
	// Origin is the writer's choice, such as a task or a journal sequence
	// number. It must be the same at every replica, and should differ between
	// writes of a variable, or two faults may be reported as one.
	Origin uint64 `json:"origin"`
}

// Write is one variable of a PUT or a commit.
type Write struct {
	Value
	// Admission matters only for a lock's flag.
	Admission Admission
	// Superseded says that the replica kept a newer value instead. That still
	// matters for a lock's turn: the writer will read that newer value.
	Superseded bool
	// Rising says that each write of this variable has a higher Origin than those
	// before. A lock's flag then shows which of its earlier raisings have ended.
	Rising bool
}

// Admission says by which replicas' views a task enters a lock. The zero value
// is by any one, which misses nothing, but lets a lagging replica accuse a task
// that never entered or has left.
type Admission struct {
	// Views is how many replicas must let the task in: 1, or N/2+1 for quorums.
	Views int
	// Remote says that the task does not act on this replica's view. On a weak
	// store, set it at all replicas but the task's nearest.
	Remote bool
}

// Detector watches one replica's writes and turns them into candidates. No
// method waits for a monitor. It also keeps the replica's clock: methods that
// take carried, the clock that came with the request or nil, advance it.
type Detector struct {
	config   Config
	server   int
	epoch    uint64
	process  *hvc.Process
	outboxes []outbox
	swept    int64
	ended    *horizon

	edges      hashing.Table[lockState]
	locks      index[predicate.Lock, *namedLock]
	predicates index[string, []*term]
	variables  index[predicate.Variable, *variable]
	touched    []*term // scratch for Put
}

// NewDetector returns the detector of one server. Epoch is higher on each start
// of the server; the time of the start will do.
func NewDetector(config Config, server int, epoch uint64) (*Detector, error) {
	config, err := config.withDefaults()
	if err != nil {
		return nil, err
	}
	if server < 0 || server >= config.Servers {
		return nil, fmt.Errorf("there is no server %d among %d", server, config.Servers)
	}
	d := &Detector{
		config: config, server: server, epoch: epoch,
		process:  hvc.NewProcess(server, config.Servers, config.Epsilon),
		outboxes: make([]outbox, config.Shards),
	}
	for i := range d.outboxes {
		d.outboxes[i] = outbox{process: d.process, server: server, oldest: 1}
	}
	return d, nil
}

// Clock returns the clock to put on a reply. It is valid until the next call.
func (d *Detector) Clock() hvc.Clock { return d.process.Clock() }

// Put records writes that the replica applied as one step, so states between
// them are not examined. A lock's variable starts that lock's predicate.
func (d *Detector) Put(now int64, carried hvc.Clock, writes ...Write) {
	d.process.Advance(now, carried)
	var locks []*namedLock
	for _, w := range writes {
		if lock := d.putLock(w); lock != nil {
			locks = append(locks, lock)
		}
		if c := d.variables.items[w.Variable]; c != nil && !w.Superseded {
			if !c.held || c.value.Text != w.Text {
				d.touched = append(d.touched, c.terms...)
			}
			c.value = w.Value
			c.held = true
		}
	}
	for _, lock := range locks {
		d.announceLock(lock)
	}
	for _, t := range d.touched {
		d.evaluate(t)
	}
	clear(d.touched)
	d.touched = d.touched[:0]
}

// Get records a read. The keys may be left out for any that name no lock.
func (d *Detector) Get(now int64, carried hvc.Clock, keys ...string) {
	d.process.Advance(now, carried)
	for _, key := range keys {
		if lock, _, ok := predicate.ParseLockVariable(key); ok {
			d.namedLock(lock)
		}
	}
}

// Predicates counts those registered and those inferred that are still active.
func (d *Detector) Predicates() int {
	return len(d.predicates.items) + len(d.locks.items) + d.edges.Len()
}

// sweep forgets idle inferred predicates and gives spare memory back.
func (d *Detector) sweep() {
	for name, lock := range d.locks.items {
		if lock.view.Free() && !lock.recent {
			delete(d.locks.items, name)
		}
		lock.recent = false
	}
	d.edges.Shrink()
	d.locks.shrink()
	d.predicates.shrink()
	d.variables.shrink()
	d.touched = nil
	for i := range d.outboxes {
		d.outboxes[i].shrink()
	}
}
