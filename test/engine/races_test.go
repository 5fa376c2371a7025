package engine_test

import (
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// race scripts a triangle's colouring, one vertex a task, on two workers with different
// nearest replicas. Task 1 runs alone; tasks 2 and 3 then race for their edge. Steps
// happen in the order of the script: each is held until the ones that it follows are done.
type race struct {
	t     *testing.T
	after map[string][]string

	mutex   sync.Mutex
	done    map[string]chan struct{}
	workers map[uint64]bool
}

func runRace(t *testing.T, after map[string][]string, approveAll bool) ended {
	after["submit 1"] = []string{"staffed"}
	r := &race{t: t, after: after, done: map[string]chan struct{}{}, workers: map[uint64]bool{}}
	settings := job.Settings{Workers: 2, InFlight: 1, Batch: 1, NoMonitors: true}
	return planJob(t, color.Program{}, program.Input{Graph: clique(3)}, settings).overNATS(func(host *cluster.Host) {
		host.Wrap = func(env node.Env, self node.Address) node.Env { return racer{env, r, self} }
		host.Judge = func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
			state.Rules.SkipReadValidation = approveAll
			verdict := state.Judge(seq, record)
			state.Rules.SkipReadValidation = false
			r.finish(step("verdict", record.Task.Number))
			return verdict
		}
	})
}

func step(action string, task uint64) string { return action + " " + string(rune('0'+min(task, 9))) }

func (r *race) signal(step string) chan struct{} {
	if r.done[step] == nil {
		r.done[step] = make(chan struct{})
	}
	return r.done[step]
}

func (r *race) finish(step string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	select {
	case <-r.signal(step):
	default:
		close(r.signal(step))
	}
}

// take does a step on the node's thread, once the script allows it.
func (r *race) take(env node.Env, step string, do func()) {
	r.finish("ready to " + step)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	var awaited []chan struct{}
	for _, earlier := range r.after[step] {
		awaited = append(awaited, r.signal(earlier))
	}
	if len(awaited) == 0 {
		do()
		return
	}
	go func() {
		for _, earlier := range awaited {
			select {
			case <-earlier:
			case <-r.t.Context().Done():
				return
			}
		}
		env.After(0, do)
	}()
}

type racer struct {
	node.Env
	race *race
	self node.Address
}

func (e racer) Listen(receive func([]byte)) {
	e.Env.Listen(func(payload []byte) {
		receive(payload)
		if envelope, _ := wire.Decode(payload); e.self == node.Leaders && envelope.From.Role == node.Worker {
			e.race.workers[envelope.From.ID] = true
			if len(e.race.workers) == 2 {
				e.race.finish("staffed")
			}
		}
	})
}

func (e racer) Send(to node.Address, payload []byte) {
	send := func() { e.Env.Send(to, payload) }
	switch m := must(wire.Decode(payload)).Message.(type) {
	case *wire.Claim:
		if to.ID == e.self.ID%3 {
			e.race.take(e.Env, step("lock", m.Task.Number), send)
		} else { // replication is slow
			e.race.take(e.Env, "replicate", send)
		}
	case *wire.Feed:
		if m.To() > 2 { // past the lead record and task 1
			e.race.take(e.Env, "apply", send)
		} else {
			send()
		}
	default:
		send()
	}
}

func (e racer) Append(data []byte, done func(error)) {
	var record certifier.Record
	if record.Decode(data, 3) != nil || record.Kind != certifier.KindTask {
		e.Env.Append(data, done)
		return
	}
	e.race.take(e.Env, step("submit", record.Task.Number), func() { e.Env.Append(data, done) })
}

// bothEndsEnter has each task lock and read before the other's flag has replicated.
func bothEndsEnter() map[string][]string {
	return map[string][]string{
		"lock 2":    {"ready to lock 3"},
		"submit 2":  {"ready to submit 3"},
		"submit 3":  {"verdict 2"},
		"replicate": {"verdict 3"},
	}
}

func TestBrokenLockAborts(t *testing.T) {
	t.Parallel()
	e := runRace(t, bothEndsEnter(), false)
	e.requireRight()
	if stale := e.aborts(certifier.StaleRead); len(stale) != 1 || e.LockConflicts != 0 {
		t.Fatalf("want both ends inside and one abort; got %d lock conflicts and the aborts %+v", e.LockConflicts, stale)
	}
}

func TestVerifyCatchesACertifierThatApprovesEverything(t *testing.T) {
	t.Parallel()
	e := runRace(t, bothEndsEnter(), true)
	if _, err := e.result().Check(); err == nil || e.Aborted != 0 {
		t.Errorf("want a wrong colouring and no abort; got %v and %d aborts", err, e.Aborted)
	}
	var mismatch *inspect.Mismatch
	if _, err := e.replay(); !errors.As(err, &mismatch) || !strings.Contains(mismatch.Where, `vertex "2"`) || !strings.Contains(mismatch.What, `vertex "1"`) {
		t.Fatalf("want vertex 2's read of vertex 1 named; got %v", err)
	}
}

// Task 3 asks for the lock only after task 2 has committed, so exclusion holds.
// Its replica has yet to apply that commit.
func TestStaleReadUnderARightlyHeldLockAborts(t *testing.T) {
	t.Parallel()
	e := runRace(t, map[string][]string{
		"lock 2":    {"ready to lock 3"},
		"lock 3":    {"verdict 2"},
		"replicate": {"verdict 3"},
		"apply":     {"verdict 3"},
	}, false)
	e.requireRight()
	if stale := e.aborts(certifier.StaleRead); len(stale) != 1 || stale[0].Latest <= stale[0].Read || e.LockConflicts != 0 {
		t.Fatalf("want one abort for a stale start value; got %d lock conflicts and the aborts %+v", e.LockConflicts, stale)
	}
}
