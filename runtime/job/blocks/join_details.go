package blocks

import (
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

func (b *Block) addLoop(builder *graphs.Builder, position uint32) {
	id := int(b.IDs[position-b.First])
	weight, hasLoop := b.SelfLoop(position)
	if hasLoop && len(b.loopWeights) > 0 {
		builder.AddWeightedEdge(id, id, weight)
	} else if hasLoop {
		builder.AddEdge(id, id)
	}
}

// withDetails gives the simple graph of some blocks their sides, terminals and attributes.
func withDetails(g *graphs.Graph, stored *Graph, l *layout.Layout) (_ *graphs.Graph, err error) {
	first := stored.stored(0)
	alike := func(a, b Column) bool { return a.name == b.name && a.kind == b.kind }
	for b := range stored.allStored {
		if !slices.EqualFunc(b.VertexColumns, first.VertexColumns, alike) || !slices.EqualFunc(b.EdgeColumns, first.EdgeColumns, alike) {
			return nil, errMismatch
		}
	}
	if source, sink, ok := stored.Terminals(0); ok {
		if g, err = g.WithTerminals(source, sink); err != nil {
			return nil, err
		}
	}
	if len(first.sides) > 0 {
		if g, err = g.WithSides(joinSides(stored, l)); err != nil {
			return nil, err
		}
	}
	if len(first.VertexColumns)+len(first.EdgeColumns) == 0 {
		return g, nil
	}
	ofVertices, ofEdges := placesOf(g, stored, l)
	for i := 0; i < len(first.VertexColumns) && err == nil; i++ {
		g, err = g.WithVertexAttribute(joinColumn(&first.VertexColumns[i], ofVertices, func(b *Block) *Column { return &b.VertexColumns[i] }))
	}
	for i := 0; i < len(first.EdgeColumns) && err == nil; i++ {
		g, err = g.WithEdgeAttribute(joinColumn(&first.EdgeColumns[i], ofEdges, func(b *Block) *Column { return &b.EdgeColumns[i] }))
	}
	return g, err
}

func joinSides(stored *Graph, l *layout.Layout) []uint8 {
	sides := make([]uint8, len(l.Vertex))
	for position, b := range stored.all {
		sides[l.Vertex[position]] = uint8(b.Side(position))
	}
	return sides
}

// placesOf finds each vertex, and each edge index, in the blocks.
func placesOf(g *graphs.Graph, stored *Graph, l *layout.Layout) (ofVertices, ofEdges []place) {
	ofVertices = make([]place, g.NumVertices())
	if len(stored.Block(0).EdgeColumns) > 0 {
		ofEdges = make([]place, g.NumEdgeIndices())
	}
	for position, b := range stored.all {
		id := l.Vertex[position]
		ofVertices[id] = place{b, int(position - b.First)}
		arcs := b.Arcs(position)
		for arc := 0; arc < len(arcs.Targets) && ofEdges != nil; arc++ {
			if index, ok := g.EdgeIndex(int(id), int(l.Vertex[arcs.Targets[arc]])); ok {
				ofEdges[index] = place{b, arcs.Slot(arc, Out)}
			}
		}
	}
	return ofVertices, ofEdges
}
