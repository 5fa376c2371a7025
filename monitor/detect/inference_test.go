package detect

import (
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

var (
	testLock  = predicate.Lock{A: "1", B: "2"}
	testSides = [2][]Side{{{Own: 1, Rival: 2}}, {{Own: 2, Rival: 1}}}
)

// lockStep is one claim or release at one replica. Odd tasks are side B.
type lockStep struct {
	task      uint64
	claim     bool
	admission Admission
}

func (s lockStep) packed(d *Detector, now int64, carried hvc.Clock) {
	if s.claim {
		d.Claim(now, carried, s.task, s.admission, testSides[s.task%2])
	} else {
		d.Release(now, carried, s.task, testSides[s.task%2])
	}
}

func (s lockStep) named(d *Detector, now int64, carried hvc.Clock) {
	writes := []Write{write(testLock.Key(predicate.Role(s.task%2)), fmt.Sprint(s.claim), s.task)}
	writes[0].Admission = s.admission
	if s.claim {
		writes = append(writes, write(testLock.Key(predicate.Turn), fmt.Sprint(testSides[s.task%2][0].Rival), s.task))
	}
	d.Put(now, carried, writes...)
}

// runLocks has each side claim and release twice, at every replica, and returns
// the views that each task needs.
func (e *execution) runLocks(nearest bool, apply func(lockStep, *Detector, int64, hvc.Clock)) map[string]int {
	servers := len(e.detectors)
	queues := make([][]lockStep, 2*servers)
	needs := map[string]int{}
	for task := uint64(2); task < 6; task++ {
		home := e.r.IntN(servers)
		views := 1
		if nearest {
			views += e.r.IntN(2)
		}
		needs[origins([]Value{{Origin: task}})] = views
		for server := range servers {
			q := &queues[2*server+int(task%2)]
			admission := Admission{views, nearest && views == 1 && server != home}
			*q = append(*q, lockStep{task, true, admission}, lockStep{task, false, admission})
		}
	}
	flags := make([][2]lockStep, servers)
	turns := make([]int, servers)
	for left := 8 * servers; left > 0; {
		i := e.r.IntN(len(queues))
		if len(queues[i]) == 0 {
			continue
		}
		step := queues[i][0]
		server := i / 2
		queues[i] = queues[i][1:]
		left--
		e.request(server, func(d *Detector, now int64, carried hvc.Clock) (facts []fact) {
			apply(step, d, now, carried)
			flags[server][i%2] = step
			if step.claim {
				turns[server] = 1 - i%2
			}
			for side, own := range flags[server] {
				if own.claim && !own.admission.Remote && (!flags[server][1-side].claim || turns[server] == side) {
					facts = append(facts, fact{0, side, origins([]Value{{Origin: own.task}})})
				}
			}
			return facts
		})
	}
	return needs
}

func TestLockPathsAgreeWithBruteForceAndEachOther(t *testing.T) {
	const runs = 1000
	violated := 0
	for seed := range uint64(runs) {
		nearest := seed%3 > 0
		var found []map[fact]bool
		for _, apply := range []func(lockStep, *Detector, int64, hvc.Clock){lockStep.packed, lockStep.named} {
			e := newExecution(t, seed, 1)
			needs := e.runLocks(nearest, apply)
			found = append(found, e.compare(seed, func(facts []fact) (inside []fact) {
				for _, f := range facts {
					if count(facts, func(g fact) bool { return f == g }) >= needs[f.writes] {
						inside = append(inside, f)
					}
				}
				if !slices.ContainsFunc(inside, func(f fact) bool { return f.term != inside[0].term }) {
					return nil
				}
				return inside
			}))
		}
		if !maps.Equal(found[0], found[1]) {
			t.Fatalf("seed %d: packed %v, named %v", seed, found[0], found[1])
		}
		violated += min(1, len(found[0]))
		if nearest {
			continue
		}
		e := newExecution(t, seed, 1)
		formula := testLock.Predicate()
		formula.Name = "formula"
		e.register(formula)
		e.runLocks(false, lockStep.named)
		e.settle()
		if slices.ContainsFunc(e.Violations, func(v Violation) bool { return v.Lock == nil }) != (len(found[0]) > 0) {
			t.Fatalf("seed %d: packed %v, but the registered formula gives %+v", seed, found[0], e.Violations)
		}
	}
	if violated < runs/5 || violated > runs*4/5 {
		t.Errorf("%d of %d runs had a violation: they are too much alike", violated, runs)
	}
}

func TestLockBreaksThoughItsFlagsNeverMeet(t *testing.T) {
	c := newCluster(t, Config{Servers: 2})
	for _, late := range []uint64{0, 1} {
		for _, claim := range []bool{true, false} {
			c.now += 100
			for server, d := range c.detectors {
				lockStep{10 + uint64(server) ^ late, claim, Admission{Remote: late == 1}}.packed(d, c.now, nil)
			}
		}
	}
	c.settle()
	c.expect(1)
	if v := c.Violations[0]; *v.Edge != (Edge{1, 2}) || v.Tasks != [2]uint64{10, 11} || v.Began != int64(time.Hour)+100 {
		t.Fatalf("violation = %+v", v)
	}
}

func TestPlainKeysInferTheirLock(t *testing.T) {
	c := newCluster(t, Config{Servers: 2})
	lock := predicate.Lock{A: "x_1", B: "y"}
	c.detectors[0].Get(c.now, nil, "other", lock.Key(predicate.Turn))
	if n := c.detectors[0].Predicates(); n != 1 {
		t.Fatalf("a GET made %d predicates", n)
	}
	c.put(7, lock.Key(predicate.FlagA), "true", 0)
	c.put(8, lock.Key(predicate.FlagB), "true", 1)
	c.put(7, lock.Key(predicate.Turn), lock.B, 0)
	c.settle()
	c.expect(0)
	c.put(8, lock.Key(predicate.Turn), lock.A, 1)
	c.settle()
	c.expect(1)
	if v := c.Violations[0]; *v.Lock != lock || v.Tasks != [2]uint64{7, 8} {
		t.Fatalf("violation = %+v", v)
	}
	c.put(7, lock.Key(predicate.FlagA), "false", 0)
	c.put(8, lock.Key(predicate.FlagB), "false", 1)
	c.round(time.Second)
	if n := c.detectors[0].Predicates() + c.active(); n != 0 {
		t.Fatalf("%d idle predicates remain", n)
	}
}
