package engine_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

type tally struct {
	Sum     uint64
	Updates int
}

// neighborSum is not idempotent, and its result depends on the order of any two neighbours.
type neighborSum struct{ rounds int }

func (neighborSum) Init(framework.Vertex) tally { return tally{} }

func (p neighborSum) Update(v *framework.Scope[tally]) error {
	next := tally{Sum: 1, Updates: v.Value().Updates + 1}
	for _, neighbor := range v.Neighbors() {
		next.Sum += neighbor.Sum
	}
	v.Set(next)
	if v.Round()+1 < p.rounds {
		v.Signal()
	}
	return nil
}

func (p neighborSum) Check(r *framework.Result[tally]) error {
	for v, value := range r.Values {
		if value.Updates != p.rounds {
			return fmt.Errorf("vertex %d was updated %d times in %d rounds", v, value.Updates, p.rounds)
		}
	}
	return nil
}

func TestEachVertexOnceUnderHeavyConflict(t *testing.T) {
	t.Parallel()
	g := must(graphs.ErdosRenyi(150, 0.3, 1))
	e := planJob(t, neighborSum{rounds: 1}, program.Input{Graph: g}, job.Settings{WAN: "lab50", Batch: 8}).overNATS(nil)
	e.requireRight()
	if e.Aborted == 0 || e.Committed != 150 {
		t.Fatalf("want 150 commits among aborts; got %d and %d", e.Committed, e.Aborted)
	}
}

func TestHubPastTheMessageLimit(t *testing.T) {
	t.Parallel()
	e := planJob(t, hubWriter{}, program.Input{Graph: star(200_000)}, job.Settings{}).overNATS(nil)
	e.requireRight()
	if size := len(must(e.archive.Source.Record(t.Context(), e.state().History[0].Seq))); size <= 1<<20 {
		t.Fatalf("the hub's record has only %d bytes, so it does not test the limit", size)
	}
}

// hubWriter has the hub read and write every leaf.
type hubWriter struct{}

func (hubWriter) Init(v framework.Vertex) int64  { return int64(v.ID()) }
func (hubWriter) Starts(v framework.Vertex) bool { return v.Name() == "hub" }

func (hubWriter) Update(v *framework.Scope[int64]) error {
	for leaf, value := range v.Neighbors() {
		leaf.Set(-value)
	}
	return nil
}

func (hubWriter) Check(r *framework.Result[int64]) error {
	for v, value := range r.Values {
		if value != -int64(v) {
			return fmt.Errorf("vertex %d is %d", v, value)
		}
	}
	return nil
}

type faulty struct{ fault func() error }

func (faulty) Init(framework.Vertex) int { return 0 }

func (p faulty) Update(v *framework.Scope[int]) error {
	if v.Name() == "3_4" {
		return p.fault()
	}
	return nil
}

func TestFaultyProgramNamesItsVertex(t *testing.T) {
	t.Parallel()
	for want, fault := range map[string]func() error{
		`vertex "3_4": out of paint`:                             func() error { return errors.New("out of paint") },
		`vertex "3_4": the program panicked at programs_test.go`: func() error { panic("out of paint") },
	} {
		if _, err := framework.Run(t.Context(), must(graphs.Grid(9, 9)), faulty{fault}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s; got %v", want, err)
		}
	}
}

func TestLongJobTrimsItsJournal(t *testing.T) {
	t.Parallel()
	g := must(graphs.Grid(10, 10))
	e := planJob(t, neighborSum{rounds: 60}, program.Input{Graph: g}, job.Settings{SnapshotBytes: 1}).overNATS(nil)
	replayed := e.requireRight()
	if snapshots := must(e.archive.Snapshots(t.Context())); replayed.After == 0 || !replayed.Ended || len(snapshots) > 8 {
		t.Fatalf("want a replay from a late snapshot, and few kept; got %+v and %v", replayed, snapshots)
	}
}
