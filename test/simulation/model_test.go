package simulation

import (
	"maps"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// model is a graph in its plainest form, which the engine's must agree with.
type model struct {
	directed bool
	vertices map[string]bool
	edges    map[[2]string]float64
}

func modelOf(g *graphs.Graph) model {
	m := model{directed: g.Directed(), vertices: map[string]bool{}, edges: map[[2]string]float64{}}
	for v := range g.NumVertices() {
		m.vertices[g.Name(v)] = true
		if weight, looped := g.SelfLoop(v); looped {
			m.edges[m.key(g.Name(v), g.Name(v))] = weight
		}
		for i, far := range g.Out(v) {
			weight := 1.0
			if g.Weighted() {
				weight = g.OutWeights(v)[i]
			}
			m.edges[m.key(g.Name(v), g.Name(int(far)))] = weight
		}
	}
	return m
}

func (m model) key(from, to string) [2]string {
	if !m.directed && from > to {
		return [2]string{to, from}
	}
	return [2]string{from, to}
}

func (m model) equal(other model) bool {
	return maps.Equal(m.vertices, other.vertices) && maps.Equal(m.edges, other.edges)
}

// apply returns the counts that the change's outcome should have.
func (m model) apply(change job.Change) (counts job.ChangeOutcome) {
	for _, o := range change.Operations {
		key := m.key(o.From, o.To)
		weight, joined := m.edges[key]
		switch {
		case o.Op == job.AddVertex:
			m.add(o.From, &counts)
		case o.Op == job.AddEdge && !joined:
			m.add(o.From, &counts)
			m.add(o.To, &counts)
			counts.AddedEdges++
			m.edges[key] = 1
		case o.Op == job.AddEdge && o.Weighted && o.Weight != weight:
			counts.ReweightedEdges++
		case o.Op == job.AddEdge:
		case o.Op == job.RemoveEdge && joined:
			counts.RemovedEdges++
			delete(m.edges, key)
		case o.Op == job.RemoveVertex && m.vertices[o.From]:
			m.remove(o.From, &counts)
		default:
			counts.NotFound++
		}
		if o.Weighted {
			m.edges[key] = o.Weight
		}
	}
	return counts
}

func (m model) add(name string, counts *job.ChangeOutcome) {
	if !m.vertices[name] {
		m.vertices[name] = true
		counts.AddedVertices++
	}
}

func (m model) remove(name string, counts *job.ChangeOutcome) {
	before := len(m.edges)
	maps.DeleteFunc(m.edges, func(ends [2]string, _ float64) bool { return ends[0] == name || ends[1] == name })
	delete(m.vertices, name)
	counts.RemovedEdges += before - len(m.edges)
	counts.RemovedVertices++
}
