package communities

import (
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// leiden is a search of an undirected graph.
type leiden struct {
	steps      *framework.Steps
	graph      *graphs.Graph
	resolution float64
	total      float64 // the strength of one try's vertices
}

// iterate improves on some communities, level by level, until each is one vertex and none will move.
//
// Given none, its first level only joins each vertex to a neighbour. Moves there would
// cost the most, and find hardly more than that.
func (l leiden) iterate(communities []int) ([]int, error) {
	g := l.graph
	strengths := strengthsOf(g)
	holders := identity(g.NumVertices()) // the vertex of this level that stands for each of the first's
	for l.total > 0 {
		job := level{Resolution: l.resolution, Total: l.total, strengths: strengths, communities: communities}
		result, err := framework.Step(l.steps, g, job)
		if err != nil {
			return nil, err
		}
		parts := make([]int32, g.NumVertices())
		for v, m := range result.Values {
			parts[v] = m.Part
		}
		next, into, err := graphs.Contract(g, parts)
		if err != nil {
			return nil, err
		}

		shrank := next.NumVertices() < g.NumVertices()
		beganAlone := communities != nil && slices.Max(communities) == len(communities)-1
		if beganAlone && !shrank {
			break
		}
		g = next
		for first, holder := range holders {
			holders[first] = into[holder]
		}
		strengths, communities = aggregate(result.Values, into)
		// A community in which no two vertices gain by joining is better apart.
		if !shrank || job.communities == nil {
			communities = identity(g.NumVertices())
		}
	}
	return holders, nil
}

// aggregate returns the strength and the community of each part.
func aggregate(members []member, into []int) (strengths []float64, communities []int) {
	parts := slices.Max(into) + 1
	strengths = make([]float64, parts)
	communities = make([]int, parts)
	for v, m := range members {
		strengths[into[v]] += m.Strength
		communities[into[v]] = int(m.Community)
	}
	return strengths, bySize(communities)
}
