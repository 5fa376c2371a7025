package apps_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/maxflow"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// residuals hold the room from each vertex to each other, without rounding.
type residuals [][]big.Rat

// towards searches back from the sink, and gives each vertex that can reach it the next on its way.
func (room residuals) towards(sink int) map[int]int {
	next := map[int]int{sink: sink}
	for queue := []int{sink}; len(queue) > 0; queue = queue[1:] {
		for from := range room {
			if _, seen := next[from]; !seen && room[from][queue[0]].Sign() > 0 {
				next[from] = queue[0]
				queue = append(queue, from)
			}
		}
	}
	return next
}

// edmondsKarp returns a maximum flow's value, and the vertices that can still reach the sink.
func edmondsKarp(g *graphs.Graph, source, sink int) (value float64, sinkSide map[int]int) {
	room := make(residuals, g.NumVertices())
	for v := range room {
		room[v] = make([]big.Rat, len(room))
		for i, to := range g.Out(v) {
			room[v][to].SetFloat64(g.OutWeights(v)[i])
		}
	}
	var total big.Rat
	for {
		next := room.towards(sink)
		if _, open := next[source]; !open {
			value, _ = total.Float64()
			return value, next
		}
		least := new(big.Rat).Set(&room[source][next[source]])
		for v := source; v != sink; v = next[v] {
			if room[v][next[v]].Cmp(least) < 0 {
				least.Set(&room[v][next[v]])
			}
		}
		for v := source; v != sink; v = next[v] {
			room[v][next[v]].Sub(&room[v][next[v]], least)
			room[next[v]][v].Add(&room[next[v]][v], least)
		}
		total.Add(&total, least)
	}
}

func TestMaxflowAgreesWithEdmondsKarp(t *testing.T) {
	t.Parallel()
	random := newTangler(t)
	for _, kind := range []struct {
		capacities []float64
		exact      bool
	}{
		{[]float64{1}, true},
		{[]float64{0, 1, 2, 3, 50, 1e12}, true},
		{[]float64{0.1, 0.2, 0.3, 0.7, 1.1}, false},
		{[]float64{0, 1e-30, 0.1, 1, 3, 1e18, 1e300}, false},
	} {
		for _, edges := range []int{20, 70, 200} {
			for _, directed := range []bool{false, true} {
				g := random.graph(20, edges, directed, kind.capacities...)
				r := underSchedules(random, g, maxflow.Program{Source: "0", Sink: "1"}, 1)
				want, sinkSide := edmondsKarp(g, 0, 1)
				if got := maxflow.Value(r); got != want && (kind.exact || math.Abs(got-want) > 1e-12*want) {
					t.Errorf("with the capacities %v: got a flow of %g, want %g", kind.capacities, got, want)
				}
				for v, junction := range r.Values {
					if _, want := sinkSide[v]; kind.exact && junction.SinkSide != want {
						t.Errorf("with the capacities %v: vertex %d is on the wrong side", kind.capacities, v)
					}
				}
			}
		}
	}
}

// The values are igraph 0.10.2's.
func TestMaxflowOnDIMACSFiles(t *testing.T) {
	together(t, func(s *sideBySide) {
		for file, want := range map[string]float64{"mesh-60x60.max": 5462, "inst_4000_40000_1.max.gz": 401} {
			s.run(file, func(t *testing.T) {
				g := must(graphs.Load(dataFile(t, "flow", file), graphs.ReadOptions{}))
				if got := maxflow.Value(verified(t, g, maxflow.New())); got != want {
					t.Errorf("got a flow of %g, want %g", got, want)
				}
			})
		}
	})
}

func TestMaxflowAcrossRegions(t *testing.T) {
	t.Parallel()
	corners := maxflow.Program{Source: "0_0", Sink: "3_3"}
	r := verified(t, must(graphs.Grid(4, 4)), corners, framework.WithWAN("aws"), framework.WithWorkers(3), framework.WithBatch(6))
	if got := maxflow.Value(r); got != 2 {
		t.Errorf("got a flow of %g, want 2", got)
	}
}

func TestMaxflowCheckCanFail(t *testing.T) {
	t.Parallel()
	p := maxflow.Program{Source: "s", Sink: "t"}
	for _, c := range []struct {
		complaint string
		directed  bool
		flows     [3][]float64
		sinkSide  []int
	}{
		{"does not part", true, [3][]float64{{2}, {2}}, nil},
		{"its capacity is 2", true, [3][]float64{{3}, {3}}, []int{2}},
		{"gets 3 and passes on 2", true, [3][]float64{{3}, {2}}, []int{2}},
		{"the sink gets 1", true, [3][]float64{{1}, {1}}, []int{2}},
		{"the cut can carry 3", true, [3][]float64{{2}, {2}}, []int{1, 2}},
		{"disagree", false, [3][]float64{{2}, {-2, 2}, {0}}, []int{2}},
	} {
		r := &framework.Result[maxflow.Junction]{Graph: parse("s a 3\na t 2\n", c.directed)}
		for v, flows := range c.flows {
			r.Values = append(r.Values, maxflow.Junction{SinkSide: slices.Contains(c.sinkSide, v), Flows: flows})
		}
		wantError(t, p.Check(r), c.complaint)
	}
}
