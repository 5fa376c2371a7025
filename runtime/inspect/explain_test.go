package inspect_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const everything = 1 << 20

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// crowdedJob colours a graph across a simulated WAN.
func crowdedJob() (*graphs.Graph, *simulator.Outcome) {
	g := must(graphs.PowerLawCluster(3000, 3, 0.1, 1))
	p := must(plan.New(program.Handle(color.App()).App(), nil, program.Input{Graph: g}, job.Settings{InFlight: 2, WAN: "aws", Batch: 16}))
	p.Spec.ConcurrencyLimits = nil // the pacing that would keep its conflicts rare
	return g, must(simulator.Run(p, simulator.Config{Seed: 1}))
}

func TestEveryConflictIsToldOnItsEdge(t *testing.T) {
	g, outcome := crowdedJob()
	e := must(inspect.Explain(t.Context(), outcome.Archive, inspect.ExplainOptions{Limit: everything}))
	if s := outcome.Status; s.Aborted < 50 || s.Violations < 50 || len(e.Aborts) != int(s.Aborted) || len(e.Violations) != int(s.Violations) {
		t.Fatalf("it tells %d aborts of %d, and %d violations of %d", len(e.Aborts), s.Aborted, len(e.Violations), s.Violations)
	}
	edges := map[[2]string]bool{}
	for edge := range g.Edges() {
		from := g.Name(edge.From)
		to := g.Name(edge.To)
		edges[[2]string{from, to}], edges[[2]string{to, from}] = true, true
	}
	for _, event := range slices.Concat(e.Aborts, e.Violations) {
		if len(event.Vertices) == 2 && !edges[[2]string(event.Vertices)] || !strings.Contains(event.Story, `"`+event.Vertices[0]+`"`) || event.Outcome == "" {
			t.Fatalf("this is not told of an edge: %+v", event)
		}
		if event.Committed > 0 && (event.Read >= event.Committed || event.Tasks[1].Seq != event.Committed || event.Tasks[0].ID == event.Tasks[1].ID) {
			t.Fatalf("this stale read has the wrong rival: %+v", event)
		}
		for _, task := range event.Tasks {
			if task.Seq > 0 && (task.Pulled.IsZero() || task.Locked.Before(task.Pulled) || !task.Read.IsZero() && task.Read.Before(task.Locked)) {
				t.Fatalf("this task's steps are out of order: %+v", task)
			}
		}
	}

	few := must(inspect.Explain(t.Context(), outcome.Archive, inspect.ExplainOptions{Limit: 3}))
	if len(few.Aborts) != 3 || few.MoreAborts != len(e.Aborts)-3 || few.MoreViolations != len(e.Violations)-3 || !slices.Equal(few.Contended, e.Contended[:3]) {
		t.Errorf("with a limit of 3: %+v", few)
	}
	name := e.Aborts[0].Vertices[0]
	others := func(event inspect.Event) bool { return !slices.Contains(event.Vertices, name) }
	one := must(inspect.Explain(t.Context(), outcome.Archive, inspect.ExplainOptions{Limit: everything, Vertex: name}))
	if slices.ContainsFunc(slices.Concat(one.Aborts, one.Violations), others) || len(one.Aborts) != len(slices.DeleteFunc(e.Aborts, others)) {
		t.Errorf("of the vertex %s: %+v", name, one)
	}
}

func TestAStatusAgreesWithTheJournal(t *testing.T) {
	_, outcome := crowdedJob()
	e := must(inspect.Explain(t.Context(), outcome.Archive, inspect.ExplainOptions{Limit: everything}))
	teller := &inspect.Formatter{Archive: outcome.Archive, Name: must(outcome.Archive.Graph(t.Context())).Name}
	shown := outcome.Status.Conflicts
	if len(shown.Aborts) != 8 || len(shown.Violations) != 8 || len(shown.Contended) != 8 {
		t.Fatalf("the status carries %+v", shown)
	}
	for i, c := range shown.Contended {
		if want := e.Contended[i]; teller.Name(c.Vertex) != want.Vertex || c.Aborts != want.Aborts || c.LostLocks != want.LostLocks {
			t.Errorf("in place %d is %+v, and by the journal %+v", i, c, want)
		}
	}
	if shown.Aborts[0].Seq != e.Aborts[len(e.Aborts)-1].Seq || !slices.IsSortedFunc(shown.Aborts, func(a, b job.RecentAbort) int { return cmp.Compare(b.Seq, a.Seq) }) {
		t.Errorf("these are not the newest aborts: %+v", shown.Aborts)
	}
	for _, recent := range shown.Violations {
		early := recent // as a status had it when the report had just come
		for side, seq := range recent.Records {
			if seq > recent.Seq {
				early.Records[side] = 0
			}
		}
		told := must(teller.RecentViolation(t.Context(), early))
		if told.Tasks[0].Seq != recent.Records[0] || told.Tasks[1].Seq != recent.Records[1] || !slices.ContainsFunc(e.Violations, func(v inspect.Event) bool {
			return v.Story == told.Story && v.Outcome == told.Outcome && slices.Equal(v.Tasks, told.Tasks)
		}) {
			t.Errorf("the journal does not have %+v, told as %+v", recent, told)
		}
	}
}
