package monitor_test

import (
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// tap shows a test each message that a node sends, and drops those that it refuses.
type tap struct {
	node.Env
	pass func(to node.Address, e wire.Envelope) bool
}

func (t tap) Send(to node.Address, payload []byte) {
	if e, _ := wire.Decode(payload); t.pass(to, e) {
		t.Env.Send(to, payload)
	}
}

func colouring(t testing.TB, vertices int, settings job.Settings, predicates ...predicate.Predicate) *plan.Plan {
	t.Helper()
	g, err := graphs.PowerLawCluster(vertices, 3, 0.1, 1)
	if err != nil {
		t.Fatal(err)
	}
	p, err := plan.New(program.Handle(color.App()).App(), nil, program.Input{Graph: g, Predicates: predicates}, settings)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func simulate(t *testing.T, p *plan.Plan, config simulator.Config, pass func(to node.Address, e wire.Envelope) bool) *simulator.Outcome {
	t.Helper()
	config.Wrap = func(env node.Env, _ node.Address) node.Env { return tap{env, pass} }
	outcome, err := simulator.Run(p, config)
	if err != nil || outcome.Status.State != job.Done {
		t.Fatalf("seed %d: %v, with the status %+v", config.Seed, err, outcome.Status)
	}
	return outcome
}

// entry is a task inside one side of a lock.
type entry struct {
	side locks.Claim
	task locks.TaskID
}

// lockTraffic works out from the messages alone which locks were broken.
type lockTraffic struct {
	claims   map[[2]uint64]*wire.Claim // by worker and request
	inside   map[locks.Claim][]locks.TaskID
	applied  map[locks.TaskID]uint64 // by the replica that let it in
	reported map[[2]entry]bool
}

func (l *lockTraffic) see(to node.Address, e wire.Envelope) bool {
	switch m := e.Message.(type) {
	case *wire.Claim:
		l.claims[[2]uint64{e.From.ID, e.Request}] = m
	case *wire.Views:
		claim := l.claims[[2]uint64{to.ID, e.Request}]
		lost := map[uint32]bool{}
		for _, at := range m.Outside {
			lost[claim.Claims[at].Own] = true
		}
		for _, side := range claim.Claims {
			if !lost[side.Own] {
				l.inside[side] = append(l.inside[side], claim.Task)
				l.applied[claim.Task] = m.Applied
			}
		}
	case *wire.Findings:
		for _, f := range m.Items {
			if v := f.Violation; v != nil {
				l.reported[[2]entry{
					{locks.Claim{Own: v.Edge.A, Rival: v.Edge.B}, locks.UnpackTaskID(v.Tasks[0])},
					{locks.Claim{Own: v.Edge.B, Rival: v.Edge.A}, locks.UnpackTaskID(v.Tasks[1])},
				}] = true
			}
		}
	}
	return true
}

// broken lists the rivals that each entered on a replica that lacked the other's verdict.
func (l *lockTraffic) broken(journal [][]byte) map[[2]entry]bool {
	judged := map[locks.TaskID]uint64{}
	pairs := map[[2]entry]bool{}
	for i, data := range slices.Backward(journal) {
		var record certifier.Record
		if record.Decode(data, 0) == nil && record.Kind == certifier.KindTask {
			judged[record.Task] = uint64(i + 1)
		}
	}
	for side, tasks := range l.inside {
		other := locks.Claim{Own: side.Rival, Rival: side.Own}
		for _, a := range tasks {
			for _, b := range l.inside[other] {
				if side.Own < side.Rival && l.applied[a] < judged[b] && l.applied[b] < judged[a] {
					pairs[[2]entry{{side, a}, {other, b}}] = true
				}
			}
		}
	}
	return pairs
}

func TestExactlyTheBrokenLocksAreReported(t *testing.T) {
	total := 0
	for seed := range uint64(12) {
		settings := job.Settings{Workers: 6, Batch: 8, WAN: []string{"aws", "lab50", ""}[seed%3], Epsilon: time.Duration(seed%2) * time.Second}
		l := &lockTraffic{map[[2]uint64]*wire.Claim{}, map[locks.Claim][]locks.TaskID{}, map[locks.TaskID]uint64{}, map[[2]entry]bool{}}
		outcome := simulate(t, colouring(t, 400, settings), simulator.Config{Seed: seed, Settle: time.Second}, l.see)
		broken := l.broken(outcome.Journal)
		named := map[entry]bool{}
		for pair := range l.reported {
			named[pair[0]], named[pair[1]] = true, true
			if !broken[pair] {
				t.Errorf("seed %d: %v was reported, but the lock held", seed, pair)
			}
		}
		for pair := range broken {
			if !named[pair[0]] || !named[pair[1]] {
				t.Errorf("seed %d: %v was missed", seed, pair)
			}
		}
		total += len(broken)
		if outcome.Status.Unknown+int(outcome.Status.Malformed) > 0 {
			t.Errorf("seed %d: a run without faults ended as %+v", seed, outcome.Status)
		}
	}
	if total < 100 {
		t.Errorf("only %d locks broke, which tests little", total)
	}
}

func TestLocksHoldOnQuorums(t *testing.T) {
	for _, store := range []job.Quorum{{N: 3, R: 2, W: 2}, {N: 3, R: 1, W: 3}} {
		p := colouring(t, 400, job.Settings{Mode: job.Sequential, Store: store, Workers: 6, Batch: 8, WAN: "lab50"})
		if status := simulate(t, p, simulator.Config{}, everything).Status; status.Violations > 0 || status.LockConflicts == 0 {
			t.Errorf("%s: %d violations among %d conflicts", store, status.Violations, status.LockConflicts)
		}
	}
}

func everything(node.Address, wire.Envelope) bool { return true }

// coloured is violated once a vertex has a colour.
func coloured(vertex string) predicate.Predicate {
	condition := predicate.Condition{Variable: predicate.Variable{Name: vertex, Vertex: true}, Op: predicate.GreaterOrEqual, Value: "0"}
	return predicate.Predicate{Name: "coloured " + vertex, Kind: predicate.Linear, Clauses: []predicate.Clause{{condition}}}
}

func TestAJobEndsOnlyOnceItsPredicatesAreChecked(t *testing.T) {
	var sent int
	for name, test := range map[string]struct {
		pass       func(node.Address, wire.Envelope) bool
		violations uint64
		unknown    bool
		within     time.Duration
	}{
		"no fault": {pass: everything, violations: 3, within: 90 * time.Millisecond},
		"lossy": {violations: 3, within: 7 * time.Second, pass: func(to node.Address, e wire.Envelope) bool {
			if to.Role != node.Monitor && e.From.Role != node.Monitor {
				return true
			}
			sent++
			return sent > 20 && sent%7 > 1
		}},
		"silent replica": {violations: 3, unknown: true, within: 7 * time.Second, pass: func(to node.Address, e wire.Envelope) bool {
			return to.Role != node.Monitor || e.From != node.Address{Role: node.Replica, ID: 2}
		}},
		"silent monitors": {unknown: true, within: 9 * time.Second, pass: func(_ node.Address, e wire.Envelope) bool {
			return e.From.Role != node.Monitor
		}},
	} {
		p := colouring(t, 100, job.Settings{Workers: 1, InFlight: 1, Batch: 8}, coloured("5"), coloured("50"), coloured("99"))
		outcome := simulate(t, p, simulator.Config{}, test.pass)
		if s := outcome.Status; s.Violations != test.violations || (s.Unknown > 0) != test.unknown || outcome.Elapsed > test.within {
			t.Errorf("%s: %d violations and %d unknown spans after %s", name, s.Violations, s.Unknown, outcome.Elapsed)
		}
	}
}

func TestCommitsAreUnknownOnlyIfEveryReplicaSkipsThem(t *testing.T) {
	for deaf := range uint64(4) {
		// These replicas never get a feed that follows on, so they move only by pages.
		var all []predicate.Predicate // so that some page must leap a watched commit, whatever the schedule
		for v := range 100 {
			all = append(all, coloured(strconv.Itoa(v)))
		}
		p := colouring(t, 100, job.Settings{Workers: 3, InFlight: 4, Batch: 4}, all...)
		status := simulate(t, p, simulator.Config{}, func(to node.Address, e wire.Envelope) bool {
			feed, ok := e.Message.(*wire.Feed)
			return !ok || to.ID >= deaf || feed.From == feed.To()
		}).Status
		if (status.Unknown > 0) != (deaf == 3) {
			t.Errorf("with %d of 3 replicas skipping, %d spans are unknown", deaf, status.Unknown)
		}
	}
}

func TestAJobWithNothingToWatchSendsNothing(t *testing.T) {
	for _, settings := range []job.Settings{{NoMonitors: true}, {Mode: job.LockFree, Workers: 1, InFlight: 1}} {
		simulate(t, colouring(t, 100, settings), simulator.Config{Settle: time.Second}, func(to node.Address, e wire.Envelope) bool {
			if to.Role == node.Monitor || e.Clock != nil {
				t.Errorf("%+v: %+v went to %s", settings, e, to)
			}
			return true
		})
	}
}

// BenchmarkMonitoring times all the nodes' work for a job, on one thread and without NATS.
func BenchmarkMonitoring(b *testing.B) {
	for _, name := range []string{"off", "on"} {
		p := colouring(b, 500_000, job.Settings{Workers: 2, NoMonitors: name == "off"})
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := simulator.Run(p, simulator.Config{Latency: time.Millisecond}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
