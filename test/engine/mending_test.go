package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// mending colours a graph, and after a change moves only a vertex that clashes.
type mending struct{}

func (mending) Init(framework.Vertex) int32 { return 0 }

func (mending) Update(v *framework.Scope[int32]) error {
	used := []int32{0}
	for _, color := range v.Neighbors() {
		used = append(used, color)
	}
	color := v.Value()
	for next := int32(1); slices.Contains(used, color); next++ {
		color = next
	}
	v.Set(color)
	return nil
}

func (mending) Changed(v *framework.Scope[int32], change framework.Change[int32]) error {
	for _, edge := range change.Added {
		if edge.Value() == v.Value() {
			v.Signal()
		}
	}
	return nil
}

// BenchmarkChange is for profiles. A change should cost the same on either graph.
func BenchmarkChange(b *testing.B) {
	for _, vertices := range []int{50_000, 500_000} {
		g := must(graphs.PowerLawCluster(vertices, 3, 0.1, 1))
		client := must(framework.Open(b.Context(), framework.Config{Data: b.TempDir()}))
		job := must(framework.Submit(b.Context(), client, "mending", g, mending{}))
		random := rand.New(rand.NewPCG(1, 1))
		change := func(b *testing.B, edges int) {
			if _, _, err := job.Change(b.Context(), churn(g, random, edges)...); err != nil {
				b.Fatal(err)
			}
		}
		change(b, 1)
		for _, edges := range []int{1, 100} {
			b.Run(fmt.Sprintf("%d edges on %d vertices", edges, vertices), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					change(b, edges)
				}
			})
		}
		if err := client.Close(); err != nil {
			b.Fatal(err)
		}
	}
}

// churn adds and removes random edges.
func churn(g *graphs.Graph, random *rand.Rand, edges int) (operations []framework.Operation) {
	for range edges {
		v := random.IntN(g.NumVertices())
		if neighbors := g.Neighbors(v); random.IntN(2) == 0 {
			operations = append(operations, framework.RemoveEdge(g.Name(v), g.Name(int(neighbors[random.IntN(len(neighbors))]))))
		} else {
			operations = append(operations, framework.AddEdge(g.Name(v), g.Name(random.IntN(g.NumVertices()))))
		}
	}
	return operations
}
