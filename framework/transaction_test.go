package framework_test

import (
	"math"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
)

var (
	stampSum   = framework.Sum[int64]()
	edgeStamps = framework.NewEdgeData[int64]()
)

// ledger is what the committed updates left in the vertices, against which their other effects are audited.
type ledger struct {
	Stamp     int64 // depends on what the update read, so an aborted one's would differ
	Signalled int   // the ID of the neighbour that it chose
	Received  int64
	Reruns    int
}

var stamping = sketch[ledger]{
	traits: framework.Traits{Aggregators: []framework.AnyAggregator{stampSum}, EdgeData: edgeStamps},
	update: func(v *framework.Scope[ledger]) {
		own := v.Value()
		if v.Round() > 0 {
			own.Reruns++
			if v.Round() == 1 {
				own.Received -= stampSum.Total(v) // so that the test can see the total
			}
			v.Set(own)
			return
		}
		own.Stamp = 1 + own.Received%1009
		for _, other := range v.Neighbors() {
			own.Stamp += other.Stamp % 1009
		}
		i := int64(0)
		for n, other := range v.Neighbors() {
			other.Received += own.Stamp
			n.Set(other)
			edgeStamps.Set(n.Edge(), edgeStamps.Get(n.Edge())+own.Stamp)
			// A signal to a vertex that has yet to run would be absorbed.
			i++
			if other.Stamp != 0 && (own.Stamp+i)%7 == 0 && own.Signalled == 0 {
				own.Signalled = 1 + n.ID()
				n.Signal()
			}
		}
		stampSum.Add(v, own.Stamp)
		v.Set(own)
	},
}

func TestAbortedUpdatesLeaveNothing(t *testing.T) {
	t.Parallel()
	g := randomGraph(t, 200, 0.025)
	r := replayed(t, g, stamping, framework.WithWAN("aws"), framework.WithBatch(4))
	if r.Stats.Aborted == 0 {
		t.Fatal("no update aborted, so the test shows nothing")
	}
	total := int64(0)
	signalled := make([]int, len(r.Values))
	for _, own := range r.Values {
		total += own.Stamp
		if own.Signalled > 0 {
			signalled[own.Signalled-1] = 1
		}
	}
	if !slices.Contains(signalled, 0) || !slices.Contains(signalled, 1) {
		t.Fatal("all vertices or none were signalled, so the test shows nothing")
	}
	for v, own := range r.Values {
		want := -total * int64(signalled[v])
		for _, n := range g.Neighbors(v) {
			want += r.Values[n].Stamp
			if got, _ := edgeStamps.Final(r, v, int(n)); got != own.Stamp+r.Values[n].Stamp {
				t.Fatalf("edge %d-%d holds %d, want its ends' stamps %d and %d", v, n, got, own.Stamp, r.Values[n].Stamp)
			}
		}
		if own.Reruns != signalled[v] || own.Received != want {
			t.Fatalf("vertex %d ran again %d times and holds %d, want %d and %d", v, own.Reruns, own.Received, signalled[v], want)
		}
	}
}

var (
	spread   = framework.Sum[float64]()
	smallest = framework.Min[float32]()
	edgeFlow = framework.NewEdgeData[float64]()
)

// mixing feeds sums of very unequal floats, edge data, random numbers and signals back into its values.
var mixing = sketch[float64]{
	traits: framework.Traits{Synchronous: true, Rounds: 5, Aggregators: []framework.AnyAggregator{spread, smallest}, EdgeData: edgeFlow},
	init:   func(v framework.Vertex) float64 { return v.Rand().NormFloat64() },
	update: func(v *framework.Scope[float64]) {
		sum := math.Mod(spread.Total(v), 1) + float64(min(0, smallest.Total(v)))
		for n, other := range v.Neighbors() {
			sum += other + edgeFlow.Get(n.Edge())
			if v.ID() < n.ID() {
				edgeFlow.Set(n.Edge(), sum/3)
			}
			if other > 0.5 {
				n.Signal()
			}
		}
		v.Set(math.Sin(sum))
		spread.Add(v, sum*math.Pow(10, float64(v.Rand().IntN(14))))
		smallest.Add(v, float32(sum))
	},
}

func TestSynchronousResultsDependOnNoSchedule(t *testing.T) {
	t.Parallel()
	g := randomGraph(t, 120, 0.05)
	want := replayed(t, g, mixing, framework.WithWorkers(1))
	same := func(with ...framework.Option) func(*testing.T) {
		return func(t *testing.T) {
			got := replayed(t, g, mixing, with...)
			if !slices.Equal(got.Values, want.Values) || spread.Total(got) != spread.Total(want) || got.Rounds != 5 {
				t.Errorf("got other values, or the total %v after %d rounds; want %v after 5", spread.Total(got), got.Rounds, spread.Total(want))
			}
		}
	}
	atOnce(t, map[string]func(*testing.T){
		"batch 3":    same(framework.WithWorkers(5), framework.WithBatch(3)),
		"sequential": same(framework.WithMode(framework.Sequential), framework.WithBatch(50)),
		"aws":        same(framework.WithWAN("aws"), framework.WithBatch(7)),
		"lab50":      same(framework.WithWAN("lab50"), framework.WithWorkers(3), framework.WithBatch(32)),
	})
}

func TestVerifyRefusesAnotherProgram(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	setting := func(value int) sketch[int] {
		return sketch[int]{update: func(v *framework.Scope[int]) { v.Set(value) }}
	}
	if _, err := framework.Run(t.Context(), randomGraph(t, 5, 0.5), setting(1), framework.WithData(dir)); err != nil {
		t.Fatal(err)
	}
	if framework.Verify(t.Context(), dir, setting(2)) == nil {
		t.Error("Verify accepted a program that writes other values")
	}
}
