package apps_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/scc"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// closureOf is Warshall's: whether each vertex reaches each other.
func closureOf(g *graphs.Graph) [][]bool {
	reaches := make([][]bool, g.NumVertices())
	for v := range reaches {
		reaches[v] = make([]bool, len(reaches))
		reaches[v][v] = true
	}
	for e := range g.Edges() {
		reaches[e.From][e.To] = true
	}
	for via := range reaches {
		for from := range reaches {
			for to := range reaches {
				reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
			}
		}
	}
	return reaches
}

func TestSCCAgreesWithTheClosure(t *testing.T) {
	t.Parallel()
	random := newTangler(t)
	for _, edges := range []int{0, 40, 60, 70, 80, 100, 400} {
		g := random.graph(50, edges, true, 1)
		labels := underSchedules(random, g, scc.New(), 2).Values
		reaches := closureOf(g)
		for a := range labels {
			for b := range labels {
				if together := labels[a].Leader() == labels[b].Leader(); together != (reaches[a][b] && reaches[b][a]) {
					t.Fatalf("with %d edges, vertices %d and %d are together: %t", edges, a, b, together)
				}
			}
		}
	}
}

// The counts are igraph 0.10.2's.
func TestSCCOnRealGraphs(t *testing.T) {
	together(t, func(s *sideBySide) {
		for _, known := range []struct {
			folder, file, want string
			options            graphs.ReadOptions
		}{
			{"temporal", "CollegeMsg.txt.gz", "601 components, the largest of 1294", graphs.ReadOptions{Directed: true}},
			{"roads", "osmnx-small.graphml", "2 components, the largest of 83", graphs.ReadOptions{}},
			{"snap", "wiki-Vote.txt.gz", "5816 components, the largest of 1300", graphs.ReadOptions{Directed: true}},
		} {
			s.run(known.file, func(t *testing.T) {
				g := must(graphs.Load(dataFile(t, known.folder, known.file), known.options))
				if got := scc.New().Describe(verified(t, g, scc.New(), framework.WithBatch(1000))); got != known.want {
					t.Errorf("got %q, want %q", got, known.want)
				}
			})
		}
	})
}

// chainOfCycles takes its vertices in an order, and has an arc from each cycle to the next.
func chainOfCycles(order []int, cycle int) *graphs.Graph {
	b := graphs.NewBuilder(true)
	for v := range order {
		b.AddVertex(strconv.Itoa(v))
	}
	for i, v := range order {
		if i+1 < len(order) {
			b.AddEdge(v, order[i+1])
		}
		if i%cycle == cycle-1 {
			b.AddEdge(v, order[i+1-cycle])
		}
	}
	return must(b.Build())
}

func TestSCCDoesNotBlowUpOnAChainOfCycles(t *testing.T) {
	t.Parallel()
	// A pivot at a time would take thousands of rounds, and labels that creep along thousands of updates each.
	const vertices, mostRounds, mostUpdatesEach = 6000, 30, 30
	shuffled := rand.New(rand.NewPCG(1, 1)).Perm(vertices)
	rising := slices.Sorted(slices.Values(shuffled))
	falling := slices.Clone(rising)
	slices.Reverse(falling)
	for name, order := range map[string][]int{"rising": rising, "falling": falling, "shuffled": shuffled} {
		for cycle, want := range map[int]string{3: "2000 components, the largest of 3", vertices: "1 component"} {
			r := run(t, chainOfCycles(order, cycle), scc.New())
			if got := scc.New().Describe(r); got != want || r.Rounds > mostRounds || r.Stats.Committed > mostUpdatesEach*vertices {
				t.Errorf("%s: got %q after %d rounds and %d updates, want %q", name, got, r.Rounds, r.Stats.Committed, want)
			}
		}
	}
}

func TestSCCCheckCanFail(t *testing.T) {
	t.Parallel()
	r := run(t, parse("a b\nb a\nb c\n", true), scc.New())
	pair := r.Values[0]
	lone := r.Values[2]
	r.Values = []scc.Label{pair, lone, lone}
	wantError(t, scc.New().Check(r), "reach each other, and have different labels")
	r.Values = []scc.Label{pair, pair, pair}
	wantError(t, scc.New().Check(r), `vertex "c" and its leader`)
}
