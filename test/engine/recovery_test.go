package engine_test

import (
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	public "github.com/sanguine-graph/sanguine/framework/predicate"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	victim      = "17_9"
	faultyRound = 5
)

// glitchy averages its neighbours for some rounds. In the last, one vertex goes negative, as after a bit flip.
type glitchy struct {
	synchronous bool
	glitches    *atomic.Int64 // left
}

func glitching(times int64, synchronous bool) glitchy {
	p := glitchy{synchronous, &atomic.Int64{}}
	p.glitches.Store(times)
	return p
}

func (p glitchy) Traits() framework.Traits {
	return framework.Traits{Rounds: faultyRound + 1, Synchronous: p.synchronous}
}

func (glitchy) Init(v framework.Vertex) int { return 1000 + v.ID() }

func (p glitchy) Update(v *framework.Scope[int]) error {
	sum := 0
	for _, value := range v.Neighbors() {
		sum += value
	}
	if v.Round() == faultyRound && v.Name() == victim && p.glitches.Add(-1) >= 0 {
		sum = -sum
	}
	v.Set(sum / v.Degree())
	v.Signal()
	return nil
}

var negative = public.New("negative", public.Vertex(victim).Below(0))

func planGlitch(t *testing.T, p glitchy, recovery job.Recovery) planned {
	input := program.Input{Graph: must(graphs.Grid(24, 24)), Predicates: []predicate.Predicate{predicate.Predicate(negative)}}
	return planJob(t, p, input, job.Settings{OnViolation: recovery, Batch: 48, Workers: 2, SnapshotBytes: 80_000})
}

func TestEachRecoveryRepairsAViolation(t *testing.T) {
	t.Parallel()
	for _, synchronous := range []bool{false, true} {
		undone := map[job.Recovery]uint64{}
		for _, recovery := range []job.Recovery{job.Selective, job.Abort, job.Rewind, job.Rollback, job.Restart} {
			e := planGlitch(t, glitching(1, synchronous), recovery).simulated(simulator.Config{Seed: 1})
			e.requireRight() // the replay has no glitch, so it agrees only if that update is gone
			if e.Recoveries != 1 || e.Committed != 24*24*(faultyRound+1) || job.RecoveryAt(e.state().Recoveries[0].Recovery) != recovery {
				t.Errorf("%s: %+v", recovery, e.Status)
			}
			undone[recovery] = e.Undone
		}
		t.Logf("synchronous=%t: updates undone: %v", synchronous, undone)
		if undone[job.Selective] == 0 || undone[job.Selective] > undone[job.Abort] || undone[job.Selective] >= undone[job.Rewind] ||
			undone[job.Rewind] >= undone[job.Rollback] || undone[job.Rollback] >= undone[job.Restart] {
			t.Errorf("synchronous=%t: a milder recovery should keep more work: %v", synchronous, undone)
		}
	}
}

func TestReportLeavesTheViolationInPlace(t *testing.T) {
	t.Parallel()
	e := planGlitch(t, glitching(1, false), job.ReportOnly).simulated(simulator.Config{Seed: 1})
	if _, err := e.replay(); err == nil || e.State != job.Done || e.Violations == 0 || e.Recoveries != 0 {
		t.Fatalf("want the glitch reported and kept; got %v and %+v", err, e.Status)
	}
}

func TestReturningViolationEscalatesThenFails(t *testing.T) {
	t.Parallel()
	e := planGlitch(t, glitching(1<<30, false), job.Selective).simulated(simulator.Config{Seed: 1})
	var tried []string
	for _, attempt := range e.state().Recoveries {
		tried = append(tried, string(job.RecoveryAt(attempt.Recovery)))
	}
	if got := strings.Join(tried, " "); got != "selective selective rewind rollback restart" {
		t.Errorf("tried %s", got)
	}
	if e.State != job.Failed || !strings.Contains(e.Failure, `"negative" is still violated after 5 recoveries`) {
		t.Errorf("%+v", e.Status)
	}
}

func TestRecoveryThroughThePublicAPI(t *testing.T) {
	t.Parallel()
	g := must(graphs.Grid(24, 24))
	for _, recovery := range []framework.Recovery{framework.Abort, framework.Selective, framework.Rewind, framework.Rollback, framework.Restart} {
		p := glitching(1, true)
		dir := t.TempDir()
		result, err := framework.Run(t.Context(), g, p, framework.WithPredicates(negative), framework.WithRecovery(recovery), framework.WithData(dir))
		if err != nil {
			t.Fatalf("%s: %v", recovery, err)
		}
		if value, _ := result.Value(victim); value < 0 || result.Stats.Violations == 0 {
			t.Errorf("%s: the value is %d after %d violations", recovery, value, result.Stats.Violations)
		}
		if err := framework.Verify(t.Context(), dir, p); err != nil {
			t.Errorf("%s: %v", recovery, err)
		}
	}
}

func TestViolatedStartValuesFailTheJob(t *testing.T) {
	t.Parallel()
	_, err := framework.Run(t.Context(), must(graphs.Grid(24, 24)), glitching(0, false), framework.WithRecovery(framework.Restart),
		framework.WithPredicates(public.New("first", public.Vertex("0_0").Is(1000))))
	if err == nil || !strings.Contains(err.Error(), "start values") {
		t.Fatal(err)
	}
}
