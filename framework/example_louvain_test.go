package framework_test

import (
	"context"
	"fmt"
	"log"
	"maps"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// volume is the sum of the degrees in each community.
var volume = framework.NewSharedTotals()

// Louvain moves each vertex to the neighbouring community where it adds most to the modularity.
// Updates are serializable, so each move does add to it, and the job ends.
type Louvain struct {
	Edges int `param:"edges"`
}

func (Louvain) Traits() framework.Traits {
	return framework.Traits{SharedTotals: []*framework.SharedTotals{volume}}
}

func (Louvain) Init(v framework.Vertex) int {
	volume.Add(v, v.ID(), float64(v.Degree()))
	return v.ID()
}

func (p Louvain) Update(v *framework.Scope[int]) error {
	links := map[int]float64{}
	for _, community := range v.Neighbors() {
		links[community]++
	}
	degree := float64(v.Degree())
	gain := func(community int) float64 {
		return links[community]*float64(2*p.Edges) - degree*volume.Get(v, community)
	}

	best := v.Value()
	volume.Add(v, best, -degree)
	for _, community := range slices.Sorted(maps.Keys(links)) {
		if gain(community) > gain(best) {
			best = community
		}
	}
	volume.Add(v, best, degree)
	if best != v.Value() {
		v.Set(best)
		v.SignalNeighbors()
	}
	return nil
}

// Check adds the volumes up afresh. A lost or doubled move would show.
func (Louvain) Check(r *framework.Result[int]) error {
	volumes := make([]float64, len(r.Values))
	for v, community := range r.Values {
		volumes[community] += float64(r.Graph.Degree(v))
	}
	for community, want := range volumes {
		if got := volume.Final(r, community); got != want {
			return fmt.Errorf("community %d has the volume %g, and its total is %g", community, want, got)
		}
	}
	return nil
}

// The local moves of Blondel, Guillaume, Lambiotte and Lefebvre's Louvain method.
// The app communities adds weights, levels and Leiden's refinement.
func ExampleSharedTotals() {
	g, err := graphs.Read(strings.NewReader("a b\nb c\nc a\nc d\nd e\ne f\nf d\n"), "triangles.txt", graphs.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := framework.Run(context.Background(), g, Louvain{Edges: g.NumEdges()})
	if err != nil {
		log.Fatal(err)
	}
	for v, community := range result.Values {
		fmt.Println(g.Name(v), "is with", g.Name(slices.Index(result.Values, community)))
	}
	// Output:
	// a is with a
	// b is with a
	// c is with a
	// d is with d
	// e is with d
	// f is with d
}
