package framework_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/framework"
)

func TestAClientChangesFollowsAndGets(t *testing.T) {
	t.Parallel()
	url := bareServer(t)
	member(t, url, func(c *framework.Client) error { return c.Serve(context.Background()) })
	worker(t, url, bfs.App())
	for name, config := range map[string]framework.Config{"embedded": {}, "fleet": {URL: url}} {
		t.Run(name, func(t *testing.T) { changeFollowAndGet(t, openClient(t, config)) })
	}
}

func changeFollowAndGet(t *testing.T, client *framework.Client) {
	const senders = 8
	ctx := t.Context()
	job := sure(framework.Submit(ctx, client, "bfs", friends(), bfs.Program{Source: "ann"}))(t)
	var sending sync.WaitGroup
	for i := range 2 * senders { // each id twice
		sending.Go(func() {
			name := fmt.Sprint(i % senders)
			if outcome, _, err := job.ChangeOnce(ctx, name, framework.AddEdge("bob", name)); err != nil || outcome.ID != name {
				t.Errorf("change %s: %+v, %v", name, outcome, err)
			}
		})
	}
	sending.Wait()
	if _, _, err := job.Change(ctx, framework.AddVertex("hal"), framework.RemoveVertex("ann")); !errors.Is(err, framework.ErrRefused) {
		t.Errorf("the source was removed: %v", err)
	}
	outcome, last, err := job.Change(ctx, framework.RemoveVertex("eve"), framework.RemoveEdge("ann", "gus"))
	if err != nil || outcome.NotFound != 1 || len(last.Values) != 1 || !last.Values[0].Absent || last.Restarted {
		t.Fatalf("%+v, %+v, %v", outcome, last, err)
	}

	repeated := 0
	for settlement, err := range job.Follow(ctx, 0) {
		succeeds(t, err)
		for _, change := range settlement.Changes {
			if change.Repeated {
				repeated++
			}
		}
		if settlement.Number == last.Number {
			break
		}
	}
	values := sure(job.Get(ctx, "3", "hal", "eve"))(t)
	if repeated != senders || values[0].Value != 2 || !values[1].Absent || !values[2].Absent {
		t.Errorf("%d changes were repeats, and the values are %+v", repeated, values)
	}
	if got, want := sure(job.Result(ctx))(t).Graph.NumVertices(), friends().NumVertices()+senders-1; got != want {
		t.Errorf("the result has %d vertices, want %d", got, want)
	}
	succeeds(t, job.Verify(ctx))
}

func TestAChangeOutlivesItsEngine(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	config := framework.Config{Data: t.TempDir()}
	client := openClient(t, config)
	job := sure(framework.Submit(ctx, client, "highest", friends(), Highest{}))(t)
	_, settlement, err := job.Change(ctx, framework.AddEdge("eve", "flo"))
	if err != nil || !settlement.Restarted {
		t.Fatalf("%+v, %v", settlement, err)
	}
	succeeds(t, client.Close())

	job = sure(framework.Attach(ctx, openClient(t, config), "", Highest{}))(t)
	if status := sure(job.Status(ctx))(t); status.State != framework.Done {
		t.Errorf("the job is %+v", status)
	}
	if value, _ := sure(job.Result(ctx))(t).Value("gus"); value != 3 {
		t.Errorf("gus has %d, and is joined to a vertex of degree 3", value)
	}
}
