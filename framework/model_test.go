package framework_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

var farApart = []framework.Option{framework.WithWAN("aws"), framework.WithWorkers(3), framework.WithBatch(4)}

func TestPrioritiesOrderTheRounds(t *testing.T) {
	t.Parallel()
	r := replayed(t, randomGraph(t, 24, 0.2), sketch[int]{update: func(v *framework.Scope[int]) {
		v.Set(v.Round())
		if v.Round() == 0 {
			v.SignalAt(-5)
			v.SignalAt(1 - v.ID()%3)
		}
	}}, farApart...)
	for v, round := range r.Values {
		if round != 1+v%3 {
			t.Errorf("vertex %d last ran in round %d, want %d", v, round, 1+v%3)
		}
	}
}

func TestSignalsSpreadFromTheStartSet(t *testing.T) {
	t.Parallel()
	flood := sketch[bool]{
		starts: func(v framework.Vertex) bool { return v.Name() == "b" },
		update: func(v *framework.Scope[bool]) {
			if !v.Value() {
				v.Set(true)
				v.SignalNeighbors()
			}
		},
	}
	g := edgeList(t, "a b\nb c\nc d\nx y\n", true)
	if got, want := replayed(t, g, flood, farApart...).Values, []bool{true, true, true, true, false, false}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	flood.starts = func(framework.Vertex) bool { return false }
	if r := replayed(t, g, flood); r.Stats.Committed != 0 {
		t.Errorf("got %d commits from an empty start set", r.Stats.Committed)
	}
}

var (
	least, greatest = framework.Min[int8](), framework.Max[float64]()
	unused          = framework.Max[uint16]()
	initials        = framework.NewAggregator(nil, func(a, b []string) []string { return slices.Sorted(slices.Values(append(a, b...))) })
)

type stopsAtThree struct{ sketch[string] }

func (stopsAtThree) Stop(ended framework.Round) bool { return greatest.Total(ended) == 3 }

func TestAggregatorsReachUpdatesStopAndResult(t *testing.T) {
	t.Parallel()
	r := replayed(t, edgeList(t, "c a\na b\n", false), stopsAtThree{sketch[string]{
		traits: framework.Traits{Aggregators: []framework.AnyAggregator{least, greatest, unused, initials}},
		update: func(v *framework.Scope[string]) {
			v.Set(v.Value() + fmt.Sprint(least.Total(v), initials.Total(v), " "))
			least.Add(v, int8(v.ID()-v.Round()))
			greatest.Add(v, float64(v.ID()+v.Round()))
			initials.Add(v, []string{v.Name()})
			v.Signal()
		},
	}}, framework.WithWAN("aws"), framework.WithBatch(1))
	if got, want := fmt.Sprint(r.Values[2], r.Rounds, least.Total(r), unused.Total(r)), "127 [] 0 [a b c] 2 -1 0"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

var arcLabel = framework.NewEdgeData[string]()

func TestDirectedEdgesHaveTheirOwnWeightsAndData(t *testing.T) {
	t.Parallel()
	r := replayed(t, edgeList(t, "a b 1\nb a 2\nc a 3\na d 4\nd c 5\n", true), sketch[string]{
		traits: framework.Traits{EdgeData: arcLabel, Rounds: 2},
		update: func(v *framework.Scope[string]) {
			var seen []string
			for n := range v.Out() {
				arcLabel.Set(n.Edge(), v.Name()+n.Name())
				seen = append(seen, fmt.Sprint("to ", n.Name(), n.Edge().Weight()))
			}
			for n := range v.In() {
				seen = append(seen, fmt.Sprint("by ", arcLabel.Get(n.Edge()), n.Edge().Weight()))
			}
			v.Set(strings.Join(seen, ", "))
			v.Signal()
		},
	}, framework.WithWAN("aws"), framework.WithBatch(1))
	if got, want := r.Values[0], "to b1, to d4, by ba2, by ca3"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	label, found := arcLabel.Final(r, 2, 0)
	if _, reversed := arcLabel.Final(r, 0, 2); label != "ca" || !found || reversed {
		t.Errorf("got %q from c to a (found: %t), and found one from a to c: %t", label, found, reversed)
	}
}

func portrait(v, beside framework.Vertex) string {
	text := fmt.Sprint(v.ID(), v.Name(), v.Degree(), v.OutDegree(), v.InDegree(), v.HasEdgeTo(beside), beside.HasEdgeTo(v), v.NumVertices(), v.Directed())
	text += fmt.Sprint(v.Input())
	sums := [3]int{}
	for i, others := range []func(func(framework.Vertex) bool){v.Adjacent(), v.Successors(), v.Predecessors()} {
		for other := range others {
			sums[i] = 31*sums[i] + other.ID()
		}
	}
	return text + fmt.Sprint(sums)
}

// Init sees the user's graph, and Update its rearranged blocks.
func TestUpdateSeesTheGraphThatInitSaw(t *testing.T) {
	t.Parallel()
	b := graphs.NewBuilder(true)
	input := make([]float64, 400)
	for v := range input {
		input[b.AddVertex(fmt.Sprint("v", v))] = []float64{math.NaN(), float64(v)}[v%2]
	}
	for v := range input {
		b.AddEdge(v, v*v%400)
		b.AddEdge(200, v)
		if v%3 == 0 {
			b.AddEdge(v, 200)
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	surroundings := func(v framework.Vertex) (text string) {
		for n := range v.Adjacent() {
			text += portrait(n, v)
		}
		return text
	}
	r := replayed(t, g, sketch[string]{init: surroundings, update: func(v *framework.Scope[string]) {
		v.Set(fmt.Sprint(v.Value() == surroundings(v.Vertex)))
	}}, framework.WithInput(input), framework.WithBatch(32))
	if v := slices.IndexFunc(r.Values, func(same string) bool { return same != "true" }); v >= 0 {
		t.Errorf("vertex %d saw other surroundings in Update", v)
	}
}

func TestRandomNumbersFollowTheSeed(t *testing.T) {
	t.Parallel()
	draws := func(seed uint64) []uint64 {
		return replayed(t, edgeList(t, "a b\n", false), sketch[uint64]{
			init:   func(v framework.Vertex) uint64 { return v.Rand().Uint64() },
			update: func(v *framework.Scope[uint64]) { v.Set(v.Value() ^ v.Rand().Uint64()) },
		}, framework.WithSeed(seed)).Values
	}
	if first := draws(1); !slices.Equal(first, draws(1)) || slices.Equal(first, draws(2)) || first[0] == first[1] || first[0] == 0 {
		t.Errorf("got %v, want numbers that differ by seed, vertex and step alone", first)
	}
}

func TestLockFreeEndsOnlyWhenNothingChanges(t *testing.T) {
	t.Parallel()
	g, err := graphs.Grid(3, 4)
	if err != nil {
		t.Fatal(err)
	}
	// It never signals, so only the mode's own sweeps can carry the least ID across.
	r, err := framework.Run(t.Context(), g, sketch[int]{
		traits: framework.Traits{SelfStabilizing: true},
		init:   func(v framework.Vertex) int { return 11 - v.ID() },
		update: func(v *framework.Scope[int]) {
			for _, other := range v.Neighbors() {
				v.Set(min(v.Value(), other))
			}
		},
	}, append(farApart, framework.WithMode(framework.LockFree))...)
	if err != nil || slices.Max(r.Values) != 0 {
		t.Errorf("got %v and the error %v, want all zero", r, err)
	}
}
