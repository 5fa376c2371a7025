package engine_test

import (
	"context"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// The job goes idle as soon as it can, so changes meet its nodes as they stop.
func TestAnIdleJobWakesForEachChange(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
	p := planJob(t, bfs.New(), program.Input{Graph: star(3)}, job.Settings{})
	engine := must(cluster.Embed(server.Config{Network: server.Network{Listen: "127.0.0.1:0"}, Log: zerolog.Nop()}))
	engine.IdleTime = time.Nanosecond
	var serving sync.WaitGroup
	serving.Go(func() { _ = engine.Serve(ctx, cluster.EveryRole(p.Spec, p.app)) })
	defer func() {
		cancel()
		serving.Wait()
		_ = engine.Close()
	}()
	must(engine.Submit(ctx, p.Plan, 0))
	changer := must(engine.Changer(p.Spec.ID, nil))
	hang := func(i int) job.Change {
		return job.Change{Operations: []job.Operation{job.NewOperation(false, fmt.Sprint(i-1), fmt.Sprint(i))}}
	}
	awaitIdle := func() {
		for poll := time.Tick(time.Millisecond); must(engine.Job(ctx, p.Spec.ID)).Warm(); {
			<-poll
		}
	}

	const first, last = 3, 15
	for i := first; i < last; i++ {
		if values := must(changer.Change(ctx, hang(i), nil)).Settled.Values; len(values) != 1 || values[0].Text != fmt.Sprint(i-1) {
			t.Fatalf("change %d gave %+v", i, values)
		}
		if i%3 == 0 {
			awaitIdle()
		}
	}

	// A sender dies after its append, before it has woken the job. The next command on the job makes up for that.
	awaitIdle()
	conn := must(nats.Connect(engine.URL()))
	defer conn.Close()
	must(conn.RequestWithContext(ctx, "sanguine."+p.Spec.ID+".journal", hang(last).Record()))
	status := must(engine.Await(ctx, must(engine.Find(ctx, p.Spec.ID)), nil))
	if c := status.Changes; status.State != job.Done || c.Taken != last-first+1 {
		t.Errorf("the job is %s, with %+v", status.State, c)
	}
}
