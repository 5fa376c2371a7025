package blocks

import (
	"errors"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

var errMismatch = errors.New("the stored blocks do not make up the job's graph")

// Join is the inverse of cutting: it rebuilds the graph, its layout and its inputs.
func Join(stored *Graph, directed bool) (*graphs.Graph, *layout.Layout, []float64, error) {
	n := stored.Vertices()
	l := &layout.Layout{Vertex: make([]uint32, n), Position: make([]uint32, n)}
	names := make([]string, n)
	var inputs []float64
	if len(stored.Block(0).Inputs) > 0 {
		inputs = make([]float64, n)
	}
	for position, b := range stored.all {
		v := b.IDs[position-b.First]
		l.Vertex[position] = v
		l.Position[v] = position
		names[v] = b.Name(position)
		if inputs != nil && len(b.Inputs) > 0 {
			inputs[v] = b.Inputs[position-b.First]
		}
	}
	builder := graphs.NewBuilder(directed)
	for v, name := range names {
		if builder.AddVertex(name) != v {
			return nil, nil, nil, errMismatch
		}
	}
	for position, b := range stored.all {
		b.addEdges(builder, position, l, directed)
		b.addLoop(builder, position)
	}
	g, err := builder.Build()
	if err == nil {
		g, err = withDetails(g, stored, l)
	}
	return g, l, inputs, err
}

func (b *Block) addEdges(builder *graphs.Builder, position uint32, l *layout.Layout, directed bool) {
	v := l.Vertex[position]
	arcs := b.Arcs(position)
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

// JoinEdgeCells returns the cell that each edge has, by the one that a Cutter of the joined graph would give it.
// It returns nil if the edges have no data.
func JoinEdgeCells(stored *Graph, g *graphs.Graph, l *layout.Layout) (edgeCells []uint32) {
	var cutter *Cutter
	for position, b := range stored.all {
		arcs := b.Arcs(position)
		for i := 0; i < len(arcs.Targets) && arcs.HasEdgeData(); i++ {
			if cutter == nil {
				cutter = NewCutter(g, l, nil, true)
				edgeCells = make([]uint32, cutter.EdgeCells)
			}
			edgeCells[cutter.EdgeCell(int(l.Vertex[position]), int(l.Vertex[arcs.Targets[i]]))] = arcs.EdgeCell(position, i, Out)
		}
	}
	return edgeCells
}
