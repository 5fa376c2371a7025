package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/bench/figures"
	"github.com/sanguine-graph/sanguine/framework"
)

// liveJob is a finished job on a running fleet.
type liveJob[V any] struct {
	*framework.Job[V]
	url   string
	churn *churn
}

// onNewFleet returns a contender that times itself on a fleet that lasts for one repeat.
func (b *bench) onNewFleet(name string, in *input, measure func(ctx context.Context, url string) (sample, error)) *contender {
	return &contender{Name: name, Vertices: in.graph.NumVertices(), ours: true, timeItself: func(ctx context.Context) (sample, error) {
		args, stop, err := b.startFleet(ctx, b.program("sanguine"), make([][]string, 2))
		if err != nil {
			return sample{}, err
		}
		defer stop()
		return measure(ctx, args[len(args)-1])
	}}
}

// onLiveJob runs an app, changes its graph once to start its nodes, measures, and then checks the result.
func onLiveJob[V any](b *bench, name, app string, in *input, p framework.Program[V], measure func(context.Context, liveJob[V]) (sample, error)) *contender {
	return b.onNewFleet(name, in, func(ctx context.Context, url string) (s sample, err error) {
		client, err := framework.Open(ctx, framework.Config{URL: url})
		if err != nil {
			return s, err
		}
		defer func() { err = errors.Join(err, client.Close()) }()
		j := liveJob[V]{url: url, churn: newChurn(in.graph)}
		if j.Job, err = framework.Submit(ctx, client, app, in.graph, p); err != nil {
			return s, err
		}
		if err := j.Wait(ctx); err != nil {
			return s, err
		}
		first, err := j.change(ctx, edgesPerChange)
		if err != nil {
			return s, err
		}
		runtime.GC() // of what submitting left behind
		if s, err = measure(ctx, j); err != nil {
			return s, err
		}
		result, err := j.Result(ctx)
		if err != nil {
			return s, err
		}
		s.Result += "first change " + figures.Number(first.Seconds) + " s"
		return s, j.churn.check(result.Graph)
	})
}

// change times a change through the Go client.
func (j liveJob[V]) change(ctx context.Context, edges int) (sample, error) {
	var operations []framework.Operation
	for _, e := range j.churn.draw(edges) {
		operations = append(operations, e.operation())
	}
	began := time.Now()
	outcome, _, err := j.Change(ctx, operations...)
	took := time.Since(began)
	if err == nil && outcome.NotFound > 0 {
		err = fmt.Errorf("%d edges were not found", outcome.NotFound)
	}
	return sample{Seconds: took.Seconds()}, err
}

// quickestFirst takes some samples, and sorts them.
func quickestFirst(count int, take func() (sample, error)) (samples []sample, _ error) {
	for range count {
		s, err := take()
		if err != nil {
			return make([]sample, count), err
		}
		samples = append(samples, s)
	}
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return samples, nil
}

func percentile(sorted []sample, percent int) sample { return sorted[len(sorted)*percent/100] }

func milliseconds(s sample) string { return figures.Number(1000*s.Seconds) + " ms" }

func changeByClient[V any](b *bench, app string, in *input, p framework.Program[V]) *contender {
	return onLiveJob(b, "Job.Change", app, in, p, func(ctx context.Context, j liveJob[V]) (sample, error) {
		samples, err := quickestFirst(timedChanges, func() (sample, error) { return j.change(ctx, edgesPerChange) })
		return percentile(samples, 50), err
	})
}

func (b *bench) changeCommand(in *input) *contender {
	path := filepath.Join(b.scratch, "changes.txt")
	return onLiveJob(b, "sanguine change", "color", in, color.New(), func(ctx context.Context, j liveJob[int32]) (sample, error) {
		samples, err := quickestFirst(timedChanges, func() (sample, error) {
			var lines strings.Builder
			for _, e := range j.churn.draw(edgesPerChange) {
				lines.WriteString(e.line())
			}
			if err := os.WriteFile(path, []byte(lines.String()), 0o600); err != nil {
				return sample{}, err
			}
			return b.stopwatch(ctx, b.program("sanguine"), "change", path, j.ID(), "--nats", j.url)
		})
		return percentile(samples, 50), err
	})
}

func (b *bench) singleChange(in *input) *contender {
	return onLiveJob(b, "Job.Change, 99th percentile", "color", in, color.New(), func(ctx context.Context, j liveJob[int32]) (sample, error) {
		samples, err := quickestFirst(singleChanges, func() (sample, error) { return j.change(ctx, 1) })
		s := percentile(samples, 99)
		s.Result = "median " + milliseconds(percentile(samples, 50)) + "; "
		return s, err
	})
}

// syncedAppend times a bare JetStream append of a small message, on a fleet's server.
func (b *bench) syncedAppend(in *input) *contender {
	const subject, bytes = "append", 64
	c := b.onNewFleet("a synced append, median", in, func(ctx context.Context, url string) (s sample, err error) {
		conn, err := nats.Connect(url)
		if err != nil {
			return s, err
		}
		defer conn.Close()
		js, err := jetstream.New(conn)
		if err == nil {
			_, err = js.CreateStream(ctx, jetstream.StreamConfig{Name: subject, Subjects: []string{subject}})
		}
		if err != nil {
			return s, err
		}
		samples, err := quickestFirst(singleChanges, func() (sample, error) {
			began := time.Now()
			_, err := js.Publish(ctx, subject, make([]byte, bytes))
			return sample{Seconds: time.Since(began).Seconds()}, err
		})
		s = percentile(samples, 50)
		s.Result = "99th percentile " + milliseconds(percentile(samples, 99))
		return s, err
	})
	c.ours = false
	return c
}
