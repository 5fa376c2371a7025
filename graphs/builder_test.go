package graphs_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

// mapGraph is the plain version that the compact graph must agree with.
type mapGraph struct {
	index   map[string]int
	out, in []map[uint32]float64
}

func (m *mapGraph) vertex(name string) int {
	if _, ok := m.index[name]; !ok {
		m.index[name] = len(m.index)
		m.out, m.in = append(m.out, map[uint32]float64{}), append(m.in, map[uint32]float64{})
	}
	return m.index[name]
}

func (m *mapGraph) arc(from, to int, weight float64, weighted bool) {
	if _, repeat := m.out[from][uint32(to)]; from != to && (weighted || !repeat) {
		m.out[from][uint32(to)] = weight
		m.in[to][uint32(from)] = weight
	}
}

func sameRow(row []uint32, weights []float64, want map[uint32]float64) bool {
	for i, weight := range weights {
		if want[row[i]] != weight {
			return false
		}
	}
	return slices.Equal(row, slices.Sorted(maps.Keys(want)))
}

func TestGraphAgreesWithMaps(t *testing.T) {
	seed := rand.Uint64()
	t.Log("seed", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	// The larger size spans several chunks, blocks and workers.
	for _, size := range []struct{ names, edges int }{{1, 3}, {6, 40}, {9000, 70_000}} {
		for variant := range 4 {
			directed := variant&1 == 1
			weighted := variant&2 == 2
			b := graphs.NewBuilder(directed)
			m := &mapGraph{index: map[string]int{}}
			loops := 0
			anyWeight := false
			vertex := func() int {
				n := random.IntN(1 + random.IntN(size.names))
				name := []string{"", "", "0", "v"}[n%4] + strconv.Itoa(n*n/50)
				if got, want := b.AddVertex(name), m.vertex(name); got != want {
					t.Fatalf("%q is vertex %d, wanted %d", name, got, want)
				}
				return m.index[name]
			}
			for range size.edges {
				from := vertex()
				to := vertex()
				weight := 1.0
				hasWeight := weighted && random.IntN(4) > 0
				if hasWeight {
					anyWeight = true
					weight = random.NormFloat64()
					b.AddWeightedEdge(from, to, weight)
				} else {
					b.AddEdge(from, to)
				}
				m.arc(from, to, weight, hasWeight)
				if !directed {
					m.arc(to, from, weight, hasWeight)
				}
				if from == to {
					loops++
				}
			}
			g, err := b.Build()
			if err != nil {
				t.Fatal(err)
			}
			m.compare(t, g)
			if s := g.Source(); s.SelfLoops != loops || s.MergedEdges != size.edges-loops-g.NumEdges() || g.Weighted() != anyWeight {
				t.Errorf("%+v does not account for %d edges, of which %d are loops", s, size.edges, loops)
			}
		}
	}
}

func (m *mapGraph) compare(t *testing.T, g *graphs.Graph) {
	for name, v := range m.index {
		both := maps.Clone(m.out[v])
		maps.Copy(both, m.in[v])
		if at, ok := g.Index(name); !ok || at != v || g.Name(v) != name || g.Degree(v) != len(both) ||
			!sameRow(g.Out(v), g.OutWeights(v), m.out[v]) || !sameRow(g.In(v), g.InWeights(v), m.in[v]) || !sameRow(g.Neighbors(v), nil, both) {
			t.Fatalf("vertex %d, %q, differs", v, name)
		}
	}
	edges := 0
	for e := range g.Edges() {
		edges++
		if m.out[e.From][uint32(e.To)] != e.Weight {
			t.Fatalf("%+v was not added", e)
		}
	}
	if _, found := g.Index("absent"); found || edges != g.NumEdges() || g.NumVertices() != len(m.index) {
		t.Fatalf("%d vertices and %d of %d edges do not match", g.NumVertices(), edges, g.NumEdges())
	}
}

func TestBuildReportsMistakes(t *testing.T) {
	for want, mistake := range map[string]func(*graphs.Builder){
		"not among the 2 vertices": func(b *graphs.Builder) { b.AddEdge(0, 2) },
		"from -1":                  func(b *graphs.Builder) { b.AddEdge(-1, 0) },
		"NaN":                      func(b *graphs.Builder) { b.AddWeightedEdge(0, 1, math.NaN()) },
		"longer than the limit":    func(b *graphs.Builder) { b.AddVertex(strings.Repeat("x", 1<<17)) },
	} {
		b := graphs.NewBuilder(false)
		b.AddEdge(b.AddVertex("a"), b.AddVertex("b"))
		mistake(b)
		if _, err := b.Build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, wanted %q", err, want)
		}
	}
}

func TestGraphOutlivesItsBuilderAndIsShared(t *testing.T) {
	b := graphs.NewBuilder(false)
	b.AddEdge(b.AddVertex("a"), b.AddVertex("b"))
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	b.AddEdge(0, b.AddVertex("c"))
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			if _, found := g.Index("c"); found || spell(g) != "a-b" {
				t.Errorf("the graph changed to %q", spell(g))
			}
		})
	}
	readers.Wait()
	if allocations := testing.AllocsPerRun(10, func() { _, _ = g.Index(g.Name(1)) }); allocations != 0 {
		t.Errorf("Name and Index allocate %v times", allocations)
	}
}
