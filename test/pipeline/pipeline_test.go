package pipeline_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	passes   = 3
	vertices = 24
)

// gifts has each vertex give each neighbour one, in each pass. An update that counted twice would show.
type gifts struct {
	framework.Pipeline[int]
	start   int    // a build with another one is not the same program
	between func() // or nil
}

func (gifts) Programs() []framework.App { return []framework.App{framework.NewApp("give", "", give{})} }

func (p gifts) Run(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
	held := make([]int, g.NumVertices())
	held[0] = p.start
	for range passes {
		result, err := framework.Step(steps, g, give{From: held})
		if err != nil {
			return nil, err
		}
		held = result.Values
		if p.between != nil {
			p.between()
		}
	}
	return held, nil
}

func (gifts) Check(r *framework.Result[int]) error {
	for v, held := range r.Values {
		if held != passes*r.Graph.Degree(v) {
			return fmt.Errorf("vertex %d holds %d", v, held)
		}
	}
	return nil
}

type give struct{ From []int }

func (p give) Init(v framework.Vertex) int { return p.From[v.ID()] }

func (give) Update(v *framework.Scope[int]) error {
	for n, held := range v.Neighbors() {
		n.Set(held + 1)
	}
	return nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func appOf(p gifts) program.App { return program.Handle(framework.NewApp("gifts", "", p)).App() }

func start(t *testing.T, p gifts, settings job.Settings) (*cluster.Cluster, *cluster.Handle) {
	t.Helper()
	engine := must(cluster.Embed(server.Config{Log: zerolog.Nop()}))
	t.Cleanup(func() {
		if err := engine.Close(); err != nil {
			t.Error(err)
		}
	})
	input := program.Input{Graph: must(graphs.BarabasiAlbert(vertices, 3, 1))}
	planned := must(plan.New(appOf(p), nil, input, settings))
	return engine, must(engine.Start(t.Context(), planned, appOf(p), 0))
}

func wantRight(t *testing.T, handle *cluster.Handle) {
	t.Helper()
	if _, err := must(handle.Result(t.Context())).Check(); err != nil {
		t.Error(err)
	}
	replayed, err := handle.Verify(t.Context())
	if err != nil || !replayed.Ended || replayed.Steps != passes || replayed.Updates != passes*vertices {
		t.Errorf("verify gave %+v, %v", replayed, err)
	}
}

func TestTwoDriversAtOnceDoNoHarm(t *testing.T) {
	t.Parallel()
	engine, first := start(t, gifts{}, job.Settings{Batch: 4})
	second := must(engine.Attach(first.Spec, appOf(gifts{})))
	var drivers sync.WaitGroup
	for _, handle := range []*cluster.Handle{first, second} {
		drivers.Go(func() {
			status, err := handle.Drive(t.Context(), nil)
			if err != nil || status.State != job.Done || status.Committed != passes*vertices {
				t.Errorf("a driver ended with %+v, %v", status, err)
			}
		})
	}
	drivers.Wait()
	wantRight(t, second)
}

func TestAnotherProgramCannotGoOnWithAPipeline(t *testing.T) {
	t.Parallel()
	interrupted, interrupt := context.WithCancel(t.Context())
	engine, first := start(t, gifts{between: interrupt}, job.Settings{})
	if _, err := first.Drive(interrupted, nil); err == nil {
		t.Fatal("it was not interrupted")
	}
	other := must(engine.Attach(first.Spec, appOf(gifts{start: 1})))
	if status := must(other.Drive(t.Context(), nil)); !strings.Contains(status.Failure, "step 1 (give): it does not follow") {
		t.Errorf("got %+v", status)
	}
	// Nothing is lost: the right one still can.
	must(engine.Resume(t.Context(), first.Spec.ID, 0))
	must(first.Drive(t.Context(), nil))
	wantRight(t, first)
}

func TestExplainNamesTheSteps(t *testing.T) {
	t.Parallel()
	const limit = 2
	engine, handle := start(t, gifts{}, job.Settings{WAN: "lab50", Batch: vertices / 3})
	status := must(handle.Drive(t.Context(), nil))
	entry := must(engine.Job(t.Context(), handle.Spec.ID))
	e := must(engine.Explain(t.Context(), entry, inspect.ExplainOptions{Limit: limit}))
	if status.Aborted+status.LockConflicts == 0 || len(e.Contended) != limit {
		t.Fatalf("the job had %+v, and its explanation is %+v", status, e)
	}
	if uint64(len(e.Aborts)+e.MoreAborts) != status.Aborted || e.Status.Committed != status.Committed {
		t.Errorf("the job had %+v, and its explanation is %+v", status, e)
	}
	for _, abort := range e.Aborts {
		if !strings.HasPrefix(abort.Story, "in step ") {
			t.Errorf("got the story %q", abort.Story)
		}
	}
	wantRight(t, handle)
}
