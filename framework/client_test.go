package framework_test

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
)

// sure returns a value, or ends the test.
func sure[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		succeeds(t, err)
		return value
	}
}

func succeeds(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openClient(t *testing.T, config framework.Config) *framework.Client {
	t.Helper()
	client := sure(framework.Open(t.Context(), config))(t)
	t.Cleanup(func() { succeeds(t, client.Close()) })
	return client
}

// bareServer returns the URL of a NATS server that runs none of Sanguine's roles.
func bareServer(t *testing.T) string {
	t.Helper()
	started := sure(server.Start(server.Config{Network: server.Network{Listen: "127.0.0.1:0"}, Log: zerolog.Nop()}))(t)
	t.Cleanup(func() { succeeds(t, started.Close()) })
	return started.URL()
}

// member runs a role of a fleet with a client of its own, until that is closed.
func member(t *testing.T, url string, role func(*framework.Client) error) *framework.Client {
	t.Helper()
	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	client := openClient(t, framework.Config{URL: url})
	running.Go(func() {
		if err := role(client); !errors.Is(err, framework.ErrClosed) {
			t.Errorf("a member of the fleet stopped: %v", err)
		}
	})
	return client
}

func worker(t *testing.T, url string, apps ...framework.App) *framework.Client {
	t.Helper()
	return member(t, url, func(c *framework.Client) error { return c.Work(context.Background(), 1, apps...) })
}

func served(t *testing.T) (url string) {
	t.Helper()
	url = bareServer(t)
	member(t, url, func(c *framework.Client) error { return c.Serve(context.Background()) })
	return url
}

// everywhere runs a test on each kind of client. A fleet has two workers, with the apps.
func everywhere(t *testing.T, test func(t *testing.T, open func(apps ...framework.App) *framework.Client)) {
	t.Parallel()
	fleet := func(t *testing.T, apps []framework.App) string {
		url := served(t)
		worker(t, url, apps...)
		worker(t, url, apps...)
		return url
	}
	for name, config := range map[string]func(*testing.T, []framework.App) framework.Config{
		"embedded": func(*testing.T, []framework.App) framework.Config { return framework.Config{} },
		"url": func(t *testing.T, apps []framework.App) framework.Config {
			return framework.Config{URL: fleet(t, apps)}
		},
		"conn": func(t *testing.T, apps []framework.App) framework.Config {
			conn := sure(nats.Connect(fleet(t, apps)))(t)
			t.Cleanup(conn.Close)
			return framework.Config{Conn: conn}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, func(apps ...framework.App) *framework.Client { return openClient(t, config(t, apps)) })
		})
	}
}

func wantAll(t *testing.T, job *framework.Job[int], want int) *framework.Result[int] {
	t.Helper()
	result := sure(job.Result(t.Context()))(t)
	if slices.Min(result.Values) != want || slices.Max(result.Values) != want {
		t.Errorf("got %v; want all %d", result.Values, want)
	}
	return result
}

func watchUntil(t *testing.T, job *framework.Job[int], reached func(framework.Status) bool) {
	t.Helper()
	for status, err := range job.Watch(t.Context()) {
		succeeds(t, err)
		if reached(status) {
			return
		}
	}
	t.Fatal("the job ended first")
}

func TestAClientRunsManyJobsAtOnce(t *testing.T) {
	everywhere(t, func(t *testing.T, open func(...framework.App) *framework.Client) {
		ctx := t.Context()
		client := open(framework.NewApp("add", "", add{}), framework.NewApp("cycles", "", Cycles{}))
		g, labels := chainOfCycles(t, 2)
		cycles := sure(framework.Submit(ctx, client, "cycles", g, Cycles{}))(t)
		tagged := sure(framework.Submit(ctx, client, "add", g, add{Amount: 2}))(t)
		untagged := sure(framework.Submit(ctx, client, "add", g, add{Untagged: 3}))(t)
		wantAll(t, tagged, 2)
		wantAll(t, untagged, 3)

		again := sure(framework.Attach(ctx, client, cycles.ID(), Cycles{}))(t)
		result := sure(again.Result(ctx))(t)
		if !slices.Equal(result.Values, labels) || result.Graph.Name(3) != "b1" {
			t.Errorf("got %v; want %v", result.Values, labels)
		}
		if status := sure(again.Status(ctx))(t); status.State != framework.Done || status.Step != 4 || status.Stats != result.Stats {
			t.Errorf("got the status %+v", status)
		}
		succeeds(t, again.Verify(ctx))
		succeeds(t, untagged.Verify(ctx))

		if jobs := sure(client.Jobs(ctx))(t); len(jobs) != 3 || jobs[0].ID != cycles.ID() {
			t.Errorf("got the jobs %v", jobs)
		}
		succeeds(t, again.Remove(ctx))
		for _, id := range []string{cycles.ID(), cycles.ID() + "_1"} {
			if _, err := framework.Attach(ctx, client, id, Cycles{}); !errors.Is(err, framework.ErrNoJob) {
				t.Errorf("after its removal, %s gives %v", id, err)
			}
		}
	})
}

// gated adds 1 in a step, runs a step that goes on until its gate opens, and adds 1 again.
type gated struct {
	framework.Pipeline[int]
	gate    *atomic.Bool
	updates *atomic.Int64 // of the steps that add
}

func newGated() gated { return gated{gate: &atomic.Bool{}, updates: &atomic.Int64{}} }

type (
	counting struct {
		add
		updates *atomic.Int64
	}
	waiting struct {
		idle
		gate *atomic.Bool
	}
)

func (p counting) Update(v *framework.Scope[int]) error {
	p.updates.Add(1)
	return p.add.Update(v)
}

func (counting) Traits() framework.Traits { return framework.Traits{Synchronous: true} }

func (p waiting) Update(v *framework.Scope[int]) error {
	if !p.gate.Load() {
		v.Signal()
	}
	return nil
}

func (p gated) Programs() []framework.App {
	return []framework.App{framework.NewApp("count", "", counting{updates: p.updates}), framework.NewApp("wait", "", waiting{gate: p.gate})}
}

func (gated) Run(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
	first, err := framework.Step(steps, g, counting{add: add{Amount: 1}})
	if err != nil {
		return nil, err
	}
	if _, err := framework.Step(steps, g, waiting{}, framework.WithMaxRounds(1<<30)); err != nil {
		return nil, err
	}
	last, err := framework.Step(steps, g, counting{add: add{Amount: 1, From: first.Values}})
	if err != nil {
		return nil, err
	}
	return last.Values, nil
}

func atTheGate(status framework.Status) bool { return status.Step == 2 }

// finish opens the gate, and wants no update of a finished step to have run twice.
func (p gated) finish(t *testing.T, job *framework.Job[int]) {
	t.Helper()
	p.gate.Store(true)
	result := wantAll(t, job, 2)
	if got, want := int(p.updates.Load()), 2*len(result.Values); got != want {
		t.Errorf("the steps that add ran %d updates; want %d", got, want)
	}
}

// submit leaves out, for a fleet, the gate, which a worker has from its own app.
func (p gated) submit(t *testing.T, client *framework.Client, with ...framework.Option) *framework.Job[int] {
	t.Helper()
	if strings.HasSuffix(t.Name(), "embedded") {
		return sure(framework.Submit(t.Context(), client, "gated", friends(), p, with...))(t)
	}
	return sure(framework.Submit(t.Context(), client, "gated", friends(), gated{}, with...))(t)
}

func TestCancelAndResume(t *testing.T) {
	everywhere(t, func(t *testing.T, open func(...framework.App) *framework.Client) {
		ctx := t.Context()
		p := newGated()
		job := p.submit(t, open(framework.NewApp("gated", "", p)))
		watchUntil(t, job, atTheGate)
		succeeds(t, job.Cancel(ctx))
		if err := job.Wait(ctx); !errors.Is(err, framework.ErrCancelled) {
			t.Errorf("got %v", err)
		}
		if status := sure(job.Status(ctx))(t); status.State != framework.Cancelled || status.Stats.Committed == 0 {
			t.Errorf("got the status %+v", status)
		}
		succeeds(t, job.Resume(ctx))
		p.finish(t, job)
	})
}

func TestATimeoutCancels(t *testing.T) {
	everywhere(t, func(t *testing.T, open func(...framework.App) *framework.Client) {
		p := newGated()
		job := p.submit(t, open(framework.NewApp("gated", "", p)), framework.WithTimeout(time.Millisecond))
		if err := job.Wait(t.Context()); !errors.Is(err, framework.ErrCancelled) || !strings.Contains(err.Error(), "timed out") {
			t.Errorf("got %v", err)
		}
	})
}

func TestAPipelineOutlivesItsSubmitterAndItsDriver(t *testing.T) {
	t.Parallel()
	p := newGated()
	app := framework.NewApp("gated", "", p)
	url := served(t)
	submitter := openClient(t, framework.Config{URL: url})
	id := p.submit(t, submitter).ID()
	succeeds(t, submitter.Close())

	job := sure(framework.Attach(t.Context(), openClient(t, framework.Config{URL: url}), id, p))(t)
	watchUntil(t, job, func(status framework.Status) bool { return status.Waiting == "a worker that has the app gated" })
	first := worker(t, url, app)
	watchUntil(t, job, atTheGate)
	worker(t, url, app)
	succeeds(t, first.Close())
	p.finish(t, job)
}

func TestAClosedEngineIsResumedFromItsFolder(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	p := newGated()
	var log bytes.Buffer
	config := framework.Config{Data: t.TempDir(), Logger: new(zerolog.New(zerolog.SyncWriter(&log)).Level(zerolog.InfoLevel))}
	client := openClient(t, config)
	job := sure(framework.Submit(ctx, client, "gated", friends(), p))(t)
	watchUntil(t, job, atTheGate)
	succeeds(t, client.Close())
	if err := job.Wait(ctx); !errors.Is(err, framework.ErrClosed) {
		t.Errorf("after Close, got %v", err)
	}
	if !strings.Contains(log.String(), job.ID()) {
		t.Errorf("the log does not name the job: %s", &log)
	}

	job = sure(framework.Attach(ctx, openClient(t, config), "", p))(t)
	if err := job.Wait(ctx); err == nil || !strings.Contains(err.Error(), "Resume") {
		t.Errorf("before Resume, got %v", err)
	}
	succeeds(t, job.Resume(ctx))
	p.finish(t, job)
}

func TestAClientRefusesWhatCannotWork(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	url := bareServer(t)
	conn := sure(nats.Connect(url))(t)
	defer conn.Close()
	remote := openClient(t, framework.Config{Conn: conn})
	_, twoPlaces := framework.Open(ctx, framework.Config{URL: url, Data: t.TempDir()})
	_, runsOption := framework.Submit(ctx, remote, "add", friends(), add{}, framework.WithData("kept"))
	_, unsendable := framework.Submit(ctx, remote, "gated", friends(), newGated())
	_, unnamed := framework.Submit(ctx, remote, "", friends(), add{})
	for reason, err := range map[string]error{
		"set one":                twoPlaces,
		"are for Run":            runsOption,
		"cannot reach a fleet":   unsendable,
		"needs the name":         unnamed,
		"at least one app":       remote.Work(ctx, 1),
		"runs every role itself": openClient(t, framework.Config{}).Serve(ctx),
	} {
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v; want %q", err, reason)
		}
	}
	succeeds(t, remote.Close())
	if !conn.IsConnected() {
		t.Error("Close closed the caller's connection")
	}
}
