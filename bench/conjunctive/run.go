package conjunctive

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sanguine-graph/sanguine/framework/kv"
)

// SetupError reports a run that could not start as it was described.
type SetupError struct{ error }

func (e SetupError) Unwrap() error { return e.error }

type run struct {
	config   Config
	schedule *schedule
	ended    atomic.Bool

	latencies []time.Duration
	unknown   int
}

// Run runs the workload on an embedded store, and returns its figures.
func Run(ctx context.Context, config Config) (Result, error) {
	if err := config.Validate(); err != nil {
		return Result{}, SetupError{err}
	}
	store, err := kv.Open(config.options()...)
	if err != nil {
		return Result{}, SetupError{err}
	}
	r := &run{config: config, schedule: newSchedule(config)}
	var listener sync.WaitGroup
	listener.Go(func() { r.listen(store.Reports()) })
	result, err := r.drive(ctx, store)
	err = errors.Join(err, store.Close())
	listener.Wait()
	if err != nil {
		return Result{}, err
	}
	result.Planted = r.schedule.planted
	result.Violations = len(r.latencies)
	result.Unknown = r.unknown
	result.Latency = summarize(r.latencies)
	return result, nil
}

func (r *run) drive(ctx context.Context, store *kv.Store) (result Result, err error) {
	if !r.config.NoMonitors {
		err := store.Watch(ctx, r.config.predicates()...)
		if ctx.Err() != nil {
			return result, context.Cause(ctx)
		}
		if err != nil {
			return result, SetupError{err}
		}
	}
	clients := make([]*client, r.config.Clients)
	for i := range clients {
		c := &client{run: r, number: i, random: rand.New(rand.NewPCG(r.config.Seed, uint64(i)+1)), holds: make([]bool, r.config.Conjunctions)}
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
func (r *run) listen(reports <-chan kv.Report) {
	for report := range reports {
		if v := report.Violation; v != nil {
			r.latencies = append(r.latencies, time.Since(v.Began))
			r.count(len(r.latencies))
		} else {
			r.unknown++
		}
	}
}

func (r *run) count(violations int) {
	if r.config.Violations > 0 && violations >= r.config.Violations {
		r.ended.Store(true)
	}
}
