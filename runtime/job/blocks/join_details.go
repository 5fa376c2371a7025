package blocks

import (
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/layout"
)

func (b *Block) addLoops(builder *graphs.Builder) {
	for i, id := range b.IDs {
		weight, hasLoop := b.SelfLoop(b.First + uint32(i))
		if hasLoop && len(b.loopWeights) > 0 {
			builder.AddWeightedEdge(int(id), int(id), weight)
		} else if hasLoop {
			builder.AddEdge(int(id), int(id))
		}
	}
}

// withDetails gives the simple graph of some blocks their sides, terminals and attributes.
func withDetails(g *graphs.Graph, all []*Block, l *layout.Layout) (_ *graphs.Graph, err error) {
	first := all[0]
	alike := func(a, b Column) bool { return a.name == b.name && a.kind == b.kind }
	for _, b := range all {
		if !slices.EqualFunc(b.VertexColumns, first.VertexColumns, alike) || !slices.EqualFunc(b.EdgeColumns, first.EdgeColumns, alike) {
			return nil, errMismatch
		}
	}
	if source, sink, ok := first.Terminals(); ok {
		if g, err = g.WithTerminals(source, sink); err != nil {
			return nil, err
		}
	}
	if len(first.sides) > 0 {
		if g, err = g.WithSides(joinSides(all, g.NumVertices())); err != nil {
			return nil, err
		}
	}
	if len(first.VertexColumns)+len(first.EdgeColumns) == 0 {
		return g, nil
	}
	ofVertices, ofEdges := placesOf(g, all, l)
	for i := 0; i < len(first.VertexColumns) && err == nil; i++ {
		g, err = g.WithVertexAttribute(joinColumn(&first.VertexColumns[i], ofVertices, func(b *Block) *Column { return &b.VertexColumns[i] }))
	}
	for i := 0; i < len(first.EdgeColumns) && err == nil; i++ {
		g, err = g.WithEdgeAttribute(joinColumn(&first.EdgeColumns[i], ofEdges, func(b *Block) *Column { return &b.EdgeColumns[i] }))
	}
	return g, err
}

func joinSides(all []*Block, vertices int) []uint8 {
	sides := make([]uint8, vertices)
	for _, b := range all {
		for i, side := range b.sides {
			sides[b.IDs[i]] = side
		}
	}
	return sides
}

// placesOf finds each vertex, and each edge index, in the blocks.
func placesOf(g *graphs.Graph, all []*Block, l *layout.Layout) (ofVertices, ofEdges []place) {
	ofVertices = make([]place, g.NumVertices())
	if len(all[0].EdgeColumns) > 0 {
		ofEdges = make([]place, g.NumEdgeIndices())
	}
	for _, b := range all {
		for i, id := range b.IDs {
			ofVertices[id] = place{b, i}
			arcs := b.Arcs(b.First + uint32(i))
			for arc := 0; arc < len(arcs.Targets) && ofEdges != nil; arc++ {
				if index, ok := g.EdgeIndex(int(id), int(l.Vertex[arcs.Targets[arc]])); ok {
					ofEdges[index] = place{b, arcs.Slot(arc, Out)}
				}
			}
		}
	}
	return ofVertices, ofEdges
}
