package ui

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// BenchmarkPage runs a job with no server, and with a client that asks what an open page asks,
// in turns. It reports the throughput lost in the median pair, and the quartiles of the pairs.
func BenchmarkPage(b *testing.B) {
	for _, c := range []struct {
		name   string
		app    program.App
		params map[string]string
		graph  func() (*graphs.Graph, error)
	}{
		{"large", colorApp, map[string]string{"passes": "3"}, func() (*graphs.Graph, error) { return graphs.PowerLawCluster(500_000, 3, 0.1, 1) }},
		{"drawn", weatherApp, map[string]string{"steps": "400"}, func() (*graphs.Graph, error) { return graphs.Grid(100, 100) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := must(plan.New(c.app, c.params, program.Input{Graph: must(c.graph())}, job.Settings{}))
			var losses []float64
			for b.Loop() {
				var seconds [2]float64
				for turn := range 2 {
					watched := (turn + len(losses)) % 2
					seconds[watched] = timeJob(b, p, watched == 1).Seconds()
				}
				losses = append(losses, 100*(1-seconds[0]/seconds[1]))
			}
			slices.Sort(losses)
			b.ReportMetric(losses[len(losses)/4], "%lost-q1")
			b.ReportMetric(losses[len(losses)/2], "%lost")
			b.ReportMetric(losses[3*len(losses)/4], "%lost-q3")
		})
	}
}

func timeJob(b *testing.B, p *plan.Plan, watched bool) time.Duration {
	engine := must(cluster.Embed(server.Config{}))
	defer func() { _ = engine.Close() }()
	must(engine.Submit(b.Context(), p, 0))
	runtime.GC()
	began := time.Now()
	if watched {
		s := must(Listen(Config{Page: "0", Apps: []program.App{colorApp, weatherApp}}))
		defer s.Close()
		defer s.Observe(b.Context(), engine)()
		ctx, stop := context.WithCancel(b.Context())
		var client sync.WaitGroup
		defer client.Wait()
		defer stop()
		client.Go(func() { keepAsking(ctx, b, s.PageURL, p.Spec.ID) })
	}
	if status := must(engine.Drive(b.Context(), p.Spec, cluster.EveryRole(p.Spec, colorApp, weatherApp), nil)); status.State != job.Done {
		b.Fatalf("the job ended as %+v", status)
	}
	return time.Since(began)
}

// keepAsking does as assets/page.js does.
func keepAsking(ctx context.Context, b *testing.B, url, id string) {
	get := func(path string) string {
		got, err := ask(ctx, "GET", url+path, nil)
		if ctx.Err() == nil && (err != nil || got.code >= 300) {
			b.Errorf("%s: %+v, %v", path, got, err)
		}
		return got.body
	}
	get("api/jobs/" + id + "/layout")
	for has := -1; ctx.Err() == nil; {
		get("api/state")
		_, _ = fmt.Sscanf(get(fmt.Sprintf("api/jobs/%s/frame?has=%d", id, has)), `{"seq":%d`, &has) // no new frame leaves it
		select {
		case <-ctx.Done():
		case <-time.After(500 * time.Millisecond):
		}
	}
}
