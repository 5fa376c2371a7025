package simulator

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// RandomChanges draws changes of every kind that keep a graph at about its size. Weights are among
// those that it has. Now and then an operation finds nothing to remove, or brings a removed vertex back.
func RandomChanges(random *rand.Rand, g *graphs.Graph, count int) []job.Change {
	d := drawer{random: random}
	for v := range g.NumVertices() {
		d.names = append(d.names, g.Name(v))
		d.weights = append(d.weights, g.OutWeights(v)...)
		for _, far := range g.Out(v) {
			if g.Directed() || int(far) > v {
				d.edges = append(d.edges, [2]string{g.Name(v), g.Name(int(far))})
			}
		}
	}
	sizes := []int{1, 1, 1, 2, 3, 8}
	changes := make([]job.Change, count)
	for i := range changes {
		changes[i].ID = fmt.Sprint("change ", i+1)
		for range oneOf(random, sizes) {
			changes[i].Operations = append(changes[i].Operations, d.operation())
		}
	}
	return changes
}

type drawer struct {
	random  *rand.Rand
	names   []string // that have ever been used
	edges   [][2]string
	weights []float64
}

func oneOf[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

func (d *drawer) operation() job.Operation {
	name := oneOf(d.random, d.names)
	switch percent := d.random.IntN(100); {
	case percent < 10:
		return job.Operation{Op: job.RemoveVertex, From: name}
	case percent < 13:
		return job.Operation{Op: job.AddVertex, From: d.newName()}
	case percent < 20:
		return d.addEdge(name, d.newName())
	case percent < 30 && len(d.edges) > 0:
		edge := d.takeEdge()
		return d.addEdge(edge[0], edge[1])
	case percent < 62 && len(d.edges) > 0:
		edge := d.takeEdge()
		return job.Operation{Op: job.RemoveEdge, From: edge[0], To: edge[1]}
	}
	return d.addEdge(name, oneOf(d.random, d.names))
}

func (d *drawer) newName() string {
	d.names = append(d.names, fmt.Sprint("new ", len(d.names)))
	return d.names[len(d.names)-1]
}

func (d *drawer) takeEdge() [2]string {
	at := d.random.IntN(len(d.edges))
	edge := d.edges[at]
	d.edges = slices.Delete(d.edges, at, at+1)
	return edge
}

func (d *drawer) addEdge(from, to string) job.Operation {
	d.edges = append(d.edges, [2]string{from, to})
	added := job.Operation{Op: job.AddEdge, From: from, To: to, Weighted: len(d.weights) > 0}
	if added.Weighted {
		added.Weight = oneOf(d.random, d.weights)
	}
	return added
}
