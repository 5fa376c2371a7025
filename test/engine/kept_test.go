package engine_test

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// BenchmarkTheNextJob takes a small job from its submission to its result, on a server that keeps other jobs.
// Each job that it times is kept too, so give a small count: -benchtime 20x.
func BenchmarkTheNextJob(b *testing.B) {
	app := program.Handle(color.App()).App()
	engine := must(cluster.Embed(server.Config{Data: b.TempDir(), Network: server.Network{Listen: "127.0.0.1:0"}}))
	ctx, stop := context.WithCancel(b.Context())
	var serving sync.WaitGroup
	serving.Go(func() {
		host := cluster.Host{Leader: true, Replica: func(int) bool { return true }, Workers: 2, Apps: []program.App{app}}
		_ = engine.Serve(ctx, host) // it ends only when stopped, or else the jobs fail
	})
	defer func() {
		stop()
		serving.Wait()
		if err := engine.Close(); err != nil {
			b.Error(err)
		}
	}()

	jobs := 0
	run := func(g *graphs.Graph) {
		handle := must(engine.Start(ctx, must(plan.New(app, nil, program.Input{Graph: g}, job.Settings{})), app, hangLimit))
		status := must(handle.Await(ctx, nil))
		must(handle.Check(ctx, must(handle.Result(ctx)), status))
		jobs++
	}
	timed := must(graphs.PowerLawCluster(5000, 3, 0.1, 1))
	for _, kept := range []int{0, 1000} {
		b.Run(fmt.Sprint("kept=", kept), func(b *testing.B) {
			for jobs < kept {
				run(clique(3))
			}
			for b.Loop() {
				run(timed)
			}
			b.ReportMetric(float64(runtime.NumGoroutine()), "goroutines")
		})
	}
}
