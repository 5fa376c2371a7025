package detect

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// fact is a term that holds, and the writes that made it so.
type fact struct {
	clause, term int
	writes       string
}

type localState struct {
	start hvc.Clock
	facts []fact
}

// execution records every local state of a random run, to search them all.
type execution struct {
	*cluster
	r       *rand.Rand
	states  [][]localState
	clients [2]hvc.Clock
	skew    []int64
}

func newExecution(t *testing.T, seed uint64, shards int) *execution {
	r := rand.New(rand.NewPCG(seed, 0))
	config := Config{
		Servers: 1 + r.IntN(4), Shards: shards, BatchBytes: 20 + r.IntN(200),
		Epsilon: []time.Duration{0, 150, 600, hvc.Infinite}[r.IntN(4)],
	}
	e := &execution{cluster: newCluster(t, config), r: r, states: make([][]localState, config.Servers)}
	for range config.Servers {
		e.skew = append(e.skew, r.Int64N(int64(min(config.Epsilon, 1000))+1))
	}
	return e
}

// request gives a server one request from a random client, amid random timers.
func (e *execution) request(server int, call func(d *Detector, now int64, carried hvc.Clock) []fact) {
	e.now += 100
	d := e.detectors[server]
	client := &e.clients[e.r.IntN(2)]
	facts := call(d, e.now+e.skew[server], *client)
	*client = client.Merge(d.Clock())
	e.states[server] = append(e.states[server], localState{slices.Clone(d.Clock()), facts})
	if e.r.IntN(2) == 0 {
		e.flush(e.r.IntN(len(e.detectors)))
		e.deliver()
	}
	if e.r.IntN(6) == 0 {
		e.acknowledge()
	}
}

// ordered restates the paper's rule.
func (e *execution) ordered(a int, end hvc.Clock, b int, start hvc.Clock) bool {
	epsilon := e.config.Epsilon
	return end.Less(start) && (epsilon == hvc.Infinite || end[a]+int64(epsilon) <= start[b])
}

// eachCut visits the facts of every consistent cut, with repeats.
func (e *execution) eachCut(chosen []int, facts []fact, visit func([]fact)) {
	server := len(chosen)
	if server == len(e.states) {
		visit(facts)
		return
	}
	before := func(a, i, b, j int) bool {
		return i+1 < len(e.states[a]) && j >= 0 && e.ordered(a, e.states[a][i+1].start, b, e.states[b][j].start)
	}
	for i := -1; i < len(e.states[server]); i++ {
		consistent := true
		for other, j := range chosen {
			consistent = consistent && !before(server, i, other, j) && !before(other, j, server, i)
		}
		if consistent && i < 0 {
			e.eachCut(append(chosen, i), facts, visit)
		} else if consistent {
			e.eachCut(append(chosen, i), append(facts, e.states[server][i].facts...), visit)
		}
	}
}

// compare checks the reports against all cuts. Guilty picks out those of a
// cut's facts that take part in a violation.
func (e *execution) compare(seed uint64, guilty func([]fact) []fact) map[fact]bool {
	e.settle()
	want := map[fact]bool{}
	got := map[fact]bool{}
	e.eachCut(nil, nil, func(facts []fact) {
		for _, f := range guilty(facts) {
			want[f] = true
		}
	})
	for _, v := range e.Violations {
		var facts []fact
		known := len(got)
		for i, w := range v.Cut {
			f := fact{v.Clause, w.Term, origins(w.Values)}
			facts = append(facts, f)
			got[f] = true
			for _, other := range v.Cut[:i] {
				if !w.Concurrent(other.Interval, e.config.Epsilon) {
					e.Fatalf("seed %d: the clocks rule out %+v", seed, v)
				}
			}
		}
		if len(guilty(facts)) != len(facts) || len(got) == known {
			e.Fatalf("seed %d: not a violation, or not a new one: %+v", seed, v)
		}
	}
	if !maps.Equal(got, want) || len(e.Unknowns) > 0 {
		e.Fatalf("seed %d: reported %v and %v; brute force finds %v", seed, got, e.Unknowns, want)
	}
	return got
}

func origins(values []Value) (text string) {
	for _, v := range values {
		text += fmt.Sprint(v.Origin, " ")
	}
	return text
}

func count(facts []fact, match func(fact) bool) (n int) {
	for _, f := range facts {
		n += int(bit(match(f)))
	}
	return n
}

func randomPredicate(r *rand.Rand, kind predicate.Kind) predicate.Predicate {
	p := predicate.Predicate{Name: "p", Kind: kind, Views: 1 + r.IntN(4)/3}
	for range 1 + r.IntN(3)*int(bit(kind == predicate.Semilinear)) {
		var clause predicate.Clause
		for _, key := range r.Perm(4)[:2+r.IntN(3)] {
			clause = append(clause, predicate.Condition{
				Variable: predicate.Variable{Name: fmt.Sprint(key)},
				Op:       []predicate.Op{"==", "==", ">=", "<"}[r.IntN(4)], Value: "1",
				View: []string{"", "", "", "same"}[r.IntN(4)],
			})
		}
		p.Clauses = append(p.Clauses, clause)
	}
	return p
}

// trueTerms returns a store's facts. A term that stays true keeps its writes.
func trueTerms(p predicate.Predicate, store map[string]Value, before []fact) (facts []fact) {
	for i, clause := range p.Clauses {
		for j, term := range clause.Terms() {
			var values []Value
			for _, c := range term {
				if c.Holds(store[c.Name].Text) {
					values = append(values, store[c.Name])
				}
			}
			if len(values) < len(term) {
				continue
			}
			if old := slices.IndexFunc(before, func(f fact) bool { return f.clause == i && f.term == j }); old >= 0 {
				facts = append(facts, before[old])
			} else {
				facts = append(facts, fact{i, j, origins(values)})
			}
		}
	}
	return facts
}

func (e *execution) runWrites(p predicate.Predicate) {
	e.register(p)
	stores := make([]map[string]Value, len(e.detectors))
	facts := make([][]fact, len(e.detectors))
	var pending []func()
	for origin := uint64(1); origin <= 12 || len(pending) > 0; origin++ {
		w := write(fmt.Sprint(e.r.IntN(4)), fmt.Sprint(min(1, e.r.IntN(3))), origin)
		for server := range stores {
			if origin > 12 || e.r.IntN(3) == 0 {
				continue
			}
			pending = append(pending, func() {
				e.request(server, func(d *Detector, now int64, carried hvc.Clock) []fact {
					d.Put(now, carried, w)
					if stores[server] == nil {
						stores[server] = map[string]Value{}
					}
					stores[server][w.Name] = w.Value
					facts[server] = trueTerms(p, stores[server], facts[server])
					return facts[server]
				})
			})
		}
		for len(pending) > 0 && e.r.IntN(3) > 0 {
			i := e.r.IntN(len(pending))
			pending[i]()
			pending = slices.Delete(pending, i, i+1)
		}
	}
}

func TestBothAlgorithmsAgreeWithBruteForce(t *testing.T) {
	const runs = 2000
	for _, kind := range []predicate.Kind{predicate.Linear, predicate.Semilinear} {
		violated := 0
		for seed := range uint64(runs) {
			e := newExecution(t, seed, 1+int(seed%2))
			e.faults = rand.New(rand.NewPCG(seed, 1))
			p := randomPredicate(e.r, kind)
			var terms []int
			for _, clause := range p.Clauses {
				terms = append(terms, len(clause.Terms()))
			}
			e.runWrites(p)
			found := e.compare(seed, func(facts []fact) (guilty []fact) {
				for _, f := range facts {
					holds := true
					for term := 0; holds && term < terms[f.clause]; term++ {
						holds = count(facts, func(g fact) bool { return g.clause == f.clause && g.term == term }) >= p.Views
					}
					if holds {
						guilty = append(guilty, f)
					}
				}
				return guilty
			})
			violated += min(1, len(found))
		}
		t.Logf("%s: %d of %d runs had a violation", kind, violated, runs)
		if violated < runs/5 || violated > runs*4/5 {
			t.Errorf("%s: the runs are too much alike", kind)
		}
	}
}
