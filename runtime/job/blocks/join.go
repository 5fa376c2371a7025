package blocks

import (
	"errors"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

var errMismatch = errors.New("the stored blocks do not make up the job's graph")

// Join is the inverse of cutting: it rebuilds the graph, its layout and its inputs from all its blocks.
func Join(all []*Block, directed bool) (*graphs.Graph, *layout.Layout, []float64, error) {
	l := &layout.Layout{}
	for _, b := range all {
		l.Vertex = append(l.Vertex, b.IDs...)
	}
	n := len(l.Vertex)
	l.Position = make([]uint32, n)
	names := make([]string, n)
	var inputs []float64
	for _, b := range all {
		if len(b.Inputs) > 0 && inputs == nil {
			inputs = make([]float64, n)
		}
		for i, v := range b.IDs {
			l.Position[v], names[v] = b.First+uint32(i), b.Name(b.First+uint32(i))
			if len(b.Inputs) > 0 {
				inputs[v] = b.Inputs[i]
			}
		}
	}
	builder := graphs.NewBuilder(directed)
	for v, name := range names {
		if builder.AddVertex(name) != v {
			return nil, nil, nil, errMismatch
		}
	}
	for _, b := range all {
		b.addEdges(builder, l, directed)
		b.addLoops(builder)
	}
	g, err := builder.Build()
	if err == nil && len(all) > 0 {
		g, err = withDetails(g, all, l)
	}
	return g, l, inputs, err
}

func (b *Block) addEdges(builder *graphs.Builder, l *layout.Layout, directed bool) {
	for i, v := range b.IDs {
		arcs := b.Arcs(b.First + uint32(i))
		for arc, target := range arcs.Targets {
			switch to := l.Vertex[target]; {
			case arcs.Direction(arc)&Out == 0, !directed && to < v:
			case len(b.outWeights) > 0:
				builder.AddWeightedEdge(int(v), int(to), arcs.Weight(arc, Out))
			default:
				builder.AddEdge(int(v), int(to))
			}
		}
	}
}
