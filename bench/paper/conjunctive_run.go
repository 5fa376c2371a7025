package paper

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sanguine-graph/sanguine/framework/kv"
)

// ConfigError reports a run that could not start as it was described.
type ConfigError struct{ error }

func (e ConfigError) Unwrap() error { return e.error }

type conjunctiveRun struct {
	config   Conjunctive
	schedule *schedule
	ended    atomic.Bool

	latencies []time.Duration
	unknown   int
}

// Run runs the workload on an embedded store, and returns its figures.
func (c Conjunctive) Run(ctx context.Context) (ConjunctiveResult, error) {
	if err := c.Validate(); err != nil {
		return ConjunctiveResult{}, ConfigError{err}
	}
	store, err := kv.Open(c.options()...)
	if err != nil {
		return ConjunctiveResult{}, ConfigError{err}
	}
	r := &conjunctiveRun{config: c, schedule: newSchedule(c)}
	var listener sync.WaitGroup
	listener.Go(func() { r.listen(store.Reports()) })
	result, err := r.drive(ctx, store)
	err = errors.Join(err, store.Close())
	listener.Wait()
	if err != nil {
		return ConjunctiveResult{}, err
	}
	result.Planted = r.schedule.planted
	result.Violations = len(r.latencies)
	result.Unknown = r.unknown
	result.Latency = summarizeLatencies(r.latencies)
	return result, nil
}

func (r *conjunctiveRun) drive(ctx context.Context, store *kv.Store) (result ConjunctiveResult, err error) {
	if !r.config.NoMonitors {
		err := store.Watch(ctx, r.config.predicates()...)
		if ctx.Err() != nil {
			return result, context.Cause(ctx)
		}
		if err != nil {
			return result, ConfigError{err}
		}
	}
	clients := make([]*client, r.config.Clients)
	for i := range clients {
		c := &client{conjunctiveRun: r, number: i, random: rand.New(rand.NewPCG(r.config.Seed, uint64(i)+1)), holds: make([]bool, r.config.Conjunctions)}
		if c.store, err = store.NewClient(i % kv.Regions); err != nil {
			return result, err
		}
		clients[i] = c
	}
	if r.config.Duration > 0 {
		defer time.AfterFunc(r.config.Duration, func() { r.ended.Store(true) }).Stop()
	}
	began := time.Now()
	group, working := errgroup.WithContext(ctx)
	for _, c := range clients {
		group.Go(func() error { return c.work(working) })
	}
	if err := group.Wait(); err != nil {
		return result, err
	}
	result.Seconds = time.Since(began).Seconds()
	for _, c := range clients {
		result.Gets += c.gets
		result.Puts += c.puts
	}
	result.Throughput = float64(result.Gets+result.Puts) / result.Seconds
	if r.config.NoMonitors {
		return result, nil
	}
	return result, store.Settle(ctx) // or the slowest detections would go uncounted
}

// listen times each violation from its beginning to its arrival here.
func (r *conjunctiveRun) listen(reports <-chan kv.Report) {
	for report := range reports {
		if v := report.Violation; v != nil {
			r.latencies = append(r.latencies, time.Since(v.Began))
			r.count(len(r.latencies))
		} else {
			r.unknown++
		}
	}
}

func (r *conjunctiveRun) count(violations int) {
	if r.config.Violations > 0 && violations >= r.config.Violations {
		r.ended.Store(true)
	}
}

// runConjunctive checks that the predicate monitors, if on, reported each planted violation.
func runConjunctive(ctx context.Context, setup Setup, variant Variant, until limit) (Run, error) {
	c := DefaultConjunctive()
	c.Clients = setup.Clients
	c.WAN = setup.WAN
	c.Store = variant.Store.String()
	c.NoMonitors = !variant.Monitors
	c.Duration = until.Duration
	c.Violations = until.Violations
	r, err := c.Run(ctx)
	switch {
	case err != nil:
		return Run{}, err
	case variant.Monitors && r.Violations < r.Planted:
		return Run{}, fmt.Errorf("the monitors reported %d of %d planted violations", r.Violations, r.Planted)
	case r.Gets+r.Puts == 0:
		return Run{}, fmt.Errorf("no operation fitted in %s", until.Duration)
	}
	detection := &Detection{Mean: r.Latency.Mean, P999: r.Latency.P999, Most: r.Latency.Most}
	for span := range detection.Counts {
		detection.Counts[span] = r.Latency.Table[span].Count
	}
	return Run{Seconds: r.Seconds, Committed: uint64(r.Gets + r.Puts), Violations: uint64(r.Violations), Detection: detection}, nil
}
