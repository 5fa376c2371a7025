package communities

import (
	"math/rand/v2"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs"
)

// tries are copies of a graph, each with its vertices in another order, side by side
// in one graph. No edge joins them, so one job does a level of each.
type tries struct {
	original, graph *graphs.Graph
	places          [][]int // by try, where each of the original's vertices is
}

func newTries(g *graphs.Graph, count int, random *rand.Rand) (*tries, error) {
	t := &tries{original: g, graph: g}
	if count == 1 {
		t.places = [][]int{identity(g.NumVertices())}
		return t, nil
	}
	b := graphs.NewBuilder(false)
	for try := range count {
		places := make([]int, g.NumVertices())
		for _, v := range random.Perm(g.NumVertices()) {
			places[v] = b.AddVertex(g.Name(v) + " in try " + strconv.Itoa(try+1))
		}
		for e := range g.Edges() {
			addEdge(b, graphs.Edge{From: places[e.From], To: places[e.To], Weight: e.Weight}, g.Weighted())
		}
		t.places = append(t.places, places)
	}
	var err error
	t.graph, err = b.Build()
	return t, err
}

// best returns the original's communities in the try of the highest modularity, and that modularity.
func (t *tries) best(all []int, resolution float64) (best []int, highest float64) {
	for _, places := range t.places {
		labels := make([]int, len(places))
		for v, place := range places {
			labels[v] = all[place]
		}
		labels = bySize(labels)
		q := modularity(t.original, labels, resolution)
		if best == nil || q > highest {
			best = labels
			highest = q
		}
	}
	return best, highest
}
