package engine_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// queue has every vertex draw a ticket from one counter, so that any two updates conflict.
type queue struct {
	atVertex bool // the counter is in a vertex, and not in a shared total
}

type ticket struct{ Number, Issued int32 }

const hotKey, hotVertex = 7, "3_4"

var issued = framework.NewSharedTotals()

var hotSpots = map[string]queue{"key": {}, "vertex": {atVertex: true}}

func (queue) Traits() framework.Traits {
	return framework.Traits{SharedTotals: []*framework.SharedTotals{issued}}
}

func (queue) Init(framework.Vertex) ticket { return ticket{} }

func (q queue) Update(v *framework.Scope[ticket]) error {
	number := q.draw(v)
	v.Set(ticket{Number: number, Issued: v.Value().Issued})
	return nil
}

func (q queue) draw(v *framework.Scope[ticket]) int32 {
	if !q.atVertex {
		issued.Add(v, hotKey, 1)
		return int32(issued.Get(v, hotKey))
	}
	desk, _ := v.Named(hotVertex)
	counter := desk.Value()
	counter.Issued++
	desk.Set(counter)
	return counter.Issued
}

func (queue) Check(r *framework.Result[ticket]) error {
	drawn := make([]bool, len(r.Values))
	for _, own := range r.Values {
		drawn[own.Number-1] = true
	}
	if missing := slices.Index(drawn, false); missing >= 0 {
		return fmt.Errorf("nobody has ticket %d", missing+1)
	}
	return nil
}

func plannedQueue(t *testing.T, q queue, side int, settings job.Settings) planned {
	return planJob(t, q, program.Input{Graph: must(graphs.Grid(side, side))}, settings)
}

func TestExplainNamesAHotSpot(t *testing.T) {
	t.Parallel()
	explain := func(q queue) *inspect.Explanation {
		done := plannedQueue(t, q, 30, job.Settings{Workers: 4, Batch: 16}).simulated(simulator.Config{Seed: 1})
		done.requireRight()
		return must(inspect.Explain(t.Context(), done.archive, inspect.ExplainOptions{Limit: 1}))
	}
	totals := explain(hotSpots["key"]).ContendedTotals
	if want := fmt.Sprint("the shared total of key ", hotKey); len(totals) != 1 || totals[0].Total != want {
		t.Errorf("got the contended totals %+v, want %s", totals, want)
	}
	vertices := explain(hotSpots["vertex"]).Contended
	if len(vertices) != 1 || vertices[0].Vertex != hotVertex {
		t.Errorf("got the contended vertices %+v, want %s", vertices, hotVertex)
	}
}

// The time is the simulator's, which counts messages and syncs, and is the same on any machine.
func TestAHotSpotAtMostDoublesTheTimeOfOneWorker(t *testing.T) {
	t.Parallel()
	for wan, side := range map[string]int{"": 150, "aws": 50} {
		elapsed := func(workers int) time.Duration {
			p := plannedQueue(t, hotSpots["key"], side, job.Settings{WAN: wan, Workers: workers})
			return must(simulator.Run(p.Plan, simulator.Config{Seed: 1})).Elapsed
		}
		if one, many := elapsed(1), elapsed(15); many > 2*one {
			t.Errorf("with the WAN %q, 15 workers take %s, and one takes %s", wan, many, one)
		}
	}
}

// BenchmarkHotSpot runs a job with one worker and then with many. "slowdown" is the ratio of their times, and must be at most 2.
func BenchmarkHotSpot(b *testing.B) {
	for _, place := range []struct {
		name          string
		side, workers int
		with          []framework.Option
	}{
		{"near", 700, 2, nil},
		{"crowded", 700, 15, nil},
		{"aws", 300, 15, []framework.Option{framework.WithWAN("aws")}},
	} {
		g := must(graphs.Grid(place.side, place.side))
		for spot, q := range hotSpots {
			b.Run(place.name+"/"+spot, func(b *testing.B) {
				var aborted uint64
				timed := func(workers int) time.Duration {
					start := time.Now()
					r := must(framework.Run(b.Context(), g, q, append(place.with, framework.WithWorkers(workers))...))
					aborted = r.Stats.Aborted
					return time.Since(start)
				}
				var one, many time.Duration
				for b.Loop() {
					one += timed(1)
					many += timed(place.workers)
				}
				b.ReportMetric(float64(many)/float64(one), "slowdown")
				b.ReportMetric(float64(aborted)/float64(g.NumVertices()), "aborts/update")
			})
		}
	}
}
