package engine_test

import (
	"context"
	"strconv"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// hangLimit turns a hang into a failure. It is no measure of speed.
const hangLimit = 3 * time.Minute

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func clique(n int) *graphs.Graph { return must(graphs.ErdosRenyi(n, 1, 0)) }

func star(leaves int) *graphs.Graph {
	b := graphs.NewBuilder(false)
	hub := b.AddVertex("hub")
	for leaf := range leaves {
		b.AddEdge(hub, b.AddVertex(strconv.Itoa(leaf)))
	}
	return must(b.Build())
}

// planned is a job that has yet to run.
type planned struct {
	*plan.Plan
	t   *testing.T
	app program.App
}

func planJob[V any](t *testing.T, p framework.Program[V], input program.Input, settings job.Settings) planned {
	t.Helper()
	app := program.Handle(framework.NewApp("test", "", p)).App()
	made, err := plan.New(app, nil, input, settings)
	if err != nil {
		t.Fatal(err)
	}
	return planned{made, t, app}
}

// ended is a job that has run.
type ended struct {
	planned
	job.Status
	archive inspect.Archive
}

// overNATS runs the job on a real server. plant, if not nil, changes its host first.
func (p planned) overNATS(plant func(*cluster.Host)) ended {
	p.t.Helper()
	engine := must(cluster.Embed(server.Config{Log: zerolog.Nop()}))
	p.t.Cleanup(func() {
		if err := engine.Close(); err != nil {
			p.t.Error(err)
		}
	})
	host := cluster.EveryRole(p.Spec, p.app)
	if plant != nil {
		plant(&host)
	}
	ctx, cancel := context.WithTimeout(p.t.Context(), hangLimit)
	defer cancel()
	_, status, err := engine.Run(ctx, p.Plan, host, nil)
	if err != nil && status.State != job.Failed {
		p.t.Fatalf("%v; the last status was %+v", err, status)
	}
	return ended{p, status, must(engine.Archive(p.Spec))}
}

func (p planned) simulated(config simulator.Config) ended {
	p.t.Helper()
	outcome, err := simulator.Run(p.Plan, config)
	if err != nil {
		p.t.Fatalf("seed %d: %v", config.Seed, err)
	}
	return ended{p, outcome.Status, outcome.Archive}
}

func (e ended) state() *certifier.State { return must(e.archive.Latest(e.t.Context())) }

func (e ended) result() program.Result {
	e.t.Helper()
	if e.State != job.Done {
		e.t.Fatalf("the job is %s: %s", e.State, e.Failure)
	}
	return must(e.Program.Finish(e.Outcome(e.state())))
}

func (e ended) replay() (inspect.Verified, error) {
	return inspect.Verify(e.t.Context(), e.archive, e.Program)
}

// requireRight wants the job done, its check passed, and a serial replay to agree.
func (e ended) requireRight() inspect.Verified {
	e.t.Helper()
	if _, err := e.result().Check(); err != nil {
		e.t.Fatal(err)
	}
	report, err := e.replay()
	if err != nil {
		e.t.Fatal(err)
	}
	return report
}

func (e ended) aborts(cause certifier.Cause) (aborts []certifier.Abort) {
	for _, verdict := range e.state().History {
		for _, abort := range verdict.Aborts {
			if abort.Cause == cause {
				aborts = append(aborts, abort)
			}
		}
	}
	return aborts
}
