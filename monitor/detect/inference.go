package detect

import (
	"math/bits"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// Edge is a packed edge lock, with A < B.
type Edge struct {
	A uint32 `json:"a"`
	B uint32 `json:"b"`
}

// Side is one end of an edge: the vertex that wants the lock, and its rival.
type Side struct{ Own, Rival uint32 }

func (s Side) pack() uint64 { return uint64(s.Own)<<32 | uint64(s.Rival) }

// edgeOf turns a packed Side into its edge's key and its role there. Given a
// key and FlagB, flip turns them back.
func edgeOf(side uint64) (key uint64, role predicate.Role) {
	key = min(side, flip(side))
	return key, predicate.Role(bit(key != side))
}

func flip(side uint64) uint64 { return bits.RotateLeft64(side, 32) }

// lockState is one replica's copy of a lock, and what the monitor knows of it.
type lockState struct {
	tasks [2]uint64
	view  predicate.LockView
	views [2]uint8 // views needed to enter; zero if this replica's does not count
	open  [2]bool  // whether the monitor has an open candidate
	stale [2]bool  // whether that candidate is an earlier task's
}

func (l *lockState) raise(side predicate.Role, task uint64, admission Admission) {
	l.stale[side] = l.stale[side] || l.tasks[side] != task
	l.tasks[side] = task
	l.views[side] = 0
	if !admission.Remote {
		l.views[side] = uint8(min(max(1, admission.Views), predicate.MaxViews))
	}
	l.view.SetFlag(side, true)
}

// changes says what to tell the monitor about a side, and counts it as told.
func (l *lockState) changes(side predicate.Role) (closes, opens bool) {
	inside := l.view.Inside(side) && l.views[side] > 0
	closes = l.open[side] && (!inside || l.stale[side])
	opens = inside && (!l.open[side] || closes)
	l.open[side] = inside
	l.stale[side] = false
	return closes, opens
}

// Claim records a lock PUT that the replica applied: for each side, task raises
// its flag and gives the turn away. It starts each edge's predicate.
func (d *Detector) Claim(now int64, carried hvc.Clock, task uint64, admission Admission, sides []Side) {
	d.process.Advance(now, carried)
	for _, side := range sides {
		if side.Own == side.Rival {
			continue
		}
		key, role := edgeOf(side.pack())
		lock := d.edges.Put(key)
		lock.raise(role, task, admission)
		lock.view.Yield(role, true)
		d.announceEdge(key, lock)
	}
}

// Release records that task's flags on these sides dropped. It skips a flag
// that is down, or that another task has raised since.
func (d *Detector) Release(now int64, carried hvc.Clock, task uint64, sides []Side) {
	d.process.Advance(now, carried)
	for _, side := range sides {
		key, role := edgeOf(side.pack())
		lock := d.edges.Get(key)
		if lock == nil || lock.tasks[role] != task {
			continue
		}
		lock.view.SetFlag(role, false)
		d.announceEdge(key, lock)
		if lock.view.Free() {
			d.edges.Remove(key)
		}
	}
}

func (d *Detector) announceEdge(key uint64, lock *lockState) {
	for role, side := range [2]uint64{key, flip(key)} {
		closes, opens := lock.changes(predicate.Role(role))
		if closes {
			d.outboxes[shardOfKey(key, d.config.Shards)].closeEdge(side)
		}
		if opens {
			d.outboxes[shardOfKey(key, d.config.Shards)].openEdge(side, lock.tasks[role], lock.views[role], d.ended)
		}
	}
}

// namedLock is a lock whose variables are plain keys.
type namedLock struct {
	lockState
	lock  predicate.Lock
	name  string
	key   uint64
	shard int

	ended  [2]uint64 // each side's raisings up to this origin are over
	recent bool      // ended is too new to forget
}

func (d *Detector) namedLock(lock predicate.Lock) *namedLock {
	l := d.locks.items[lock]
	if l == nil {
		name := lock.Name()
		l = &namedLock{lock: lock, name: name, key: hash([]byte(name)), shard: ShardOf(name, d.config.Shards)}
		d.locks.put(lock, l)
	}
	return l
}

// putLock applies w to the lock that it names, and returns that lock or nil.
func (d *Detector) putLock(w Write) *namedLock {
	lock, role, ok := predicate.ParseLockVariable(w.Name)
	if !ok || w.Vertex {
		return nil
	}
	l := d.namedLock(lock)
	if w.Rising && role != predicate.Turn && w.Origin > l.ended[role] {
		l.ended[role] = w.Origin - 1
		l.recent = true
	}
	switch {
	case role == predicate.Turn && w.Text == lock.B:
		l.view.Yield(predicate.FlagA, !w.Superseded)
	case role == predicate.Turn && w.Text == lock.A:
		l.view.Yield(predicate.FlagB, !w.Superseded)
	case role == predicate.Turn || w.Superseded:
	case w.Text == "true":
		l.raise(role, w.Origin, w.Admission)
	default:
		l.view.SetFlag(role, false)
	}
	return l
}

func (d *Detector) announceLock(l *namedLock) {
	for side := predicate.FlagA; side <= predicate.FlagB; side++ {
		closes, opens := l.changes(side)
		if closes {
			d.outboxes[l.shard].close(l.key, int(side))
		}
		if opens {
			flag := Value{Variable: predicate.Variable{Name: l.lock.Key(side)}, Text: "true", Origin: l.tasks[side]}
			d.outboxes[l.shard].open(l.key, int(side), &description{
				name: l.name, method: exclusion, terms: 2, views: int(l.views[side]), values: []Value{flag}, rivalEnded: l.ended[1-side],
			})
		}
	}
}
