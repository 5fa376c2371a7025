package blocks

import (
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Attributes are those that a program declares, in the order and of the kinds of its fields.
type Attributes struct{ Vertex, Edge []graphs.Attribute }

// details is what a block has beside a simple graph. Most graphs have none.
type details struct {
	loops       []uint32  // the positions that have a self-loop, ascending
	loopWeights []float64 // if the graph is weighted
	sides       []byte    // if it is two-sided
	terminals   []uint32  // a flow's source and sink, by ID, if it has them

	VertexColumns []Column // by position from the block's first
	EdgeColumns   []Column // by Arcs.Slot
}

func (d *details) detailsSize() int {
	size := 4*(len(d.loops)+len(d.terminals)) + 8*len(d.loopWeights) + len(d.sides)
	for _, columns := range [][]Column{d.VertexColumns, d.EdgeColumns} {
		for i := range columns {
			size += columns[i].size()
		}
	}
	return size
}

// SelfLoop returns the weight of the self-loop at a position, and whether there is one.
func (b *Block) SelfLoop(position uint32) (weight float64, ok bool) {
	i, ok := slices.BinarySearch(b.loops, position)
	switch {
	case !ok:
		return 0, false
	case len(b.loopWeights) == 0:
		return 1, true
	}
	return b.loopWeights[i], true
}

// Side returns the side of the vertex at a position, which is 0 unless the graph has two.
func (b *Block) Side(position uint32) int {
	if len(b.sides) == 0 {
		return 0
	}
	return int(b.sides[position-b.First])
}

// EdgeColumns returns the attributes of the arcs' block.
func (a *Arcs) EdgeColumns() []Column { return a.block.EdgeColumns }

// Slot returns where EdgeColumns have arc i's edge in one direction.
func (a *Arcs) Slot(i int, direction byte) int {
	switch {
	case len(a.block.directions) == 0:
		return a.first + i
	case direction == Out:
		return 2 * (a.first + i)
	}
	return 2*(a.first+i) + 1
}

func (c *Cutter) addDetails(b *Block) {
	g := c.g
	if source, sink, ok := g.Terminals(); ok {
		b.terminals = []uint32{uint32(source), uint32(sink)}
	}
	if len(g.SelfLoops()) == 0 && !g.Bipartite() && len(c.Attributes.Vertex)+len(c.Attributes.Edge) == 0 {
		return
	}
	ids := make([]int, len(b.IDs))
	for i, id := range b.IDs {
		ids[i] = int(id)
		if g.Bipartite() {
			b.sides = append(b.sides, byte(g.Side(ids[i])))
		}
		weight, hasLoop := g.SelfLoop(ids[i])
		if hasLoop {
			b.loops = append(b.loops, b.First+uint32(i))
		}
		if hasLoop && g.Weighted() {
			b.loopWeights = append(b.loopWeights, weight)
		}
	}
	for _, a := range c.Attributes.Vertex {
		b.VertexColumns = append(b.VertexColumns, cutColumn(a.Name(), a.Kind(), a, ids))
	}
	if len(c.Attributes.Edge) == 0 {
		return
	}
	slots := edgeIndices(g, ids)
	for _, a := range c.Attributes.Edge {
		b.EdgeColumns = append(b.EdgeColumns, cutColumn(a.Name(), a.Kind(), a, slots))
	}
}

// edgeIndices returns the graph's edge index for each slot of some vertices' arcs.
func edgeIndices(g *graphs.Graph, ids []int) (slots []int) {
	indexOf := func(from, to int) int {
		if index, ok := g.EdgeIndex(from, to); ok {
			return index
		}
		return absent
	}
	for _, v := range ids {
		for i, neighbor := range g.Neighbors(v) {
			if g.Directed() {
				slots = append(slots, indexOf(v, int(neighbor)), indexOf(int(neighbor), v))
			} else {
				slots = append(slots, g.FirstEdge(v)+i)
			}
		}
	}
	return slots
}

func (d *details) appendDetails(dst []byte) []byte {
	dst = codec.AppendArray(dst, d.loops)
	dst = codec.AppendArray(dst, d.loopWeights)
	dst = codec.AppendBytes(dst, d.sides)
	dst = codec.AppendArray(dst, d.terminals)
	dst = codec.AppendList(dst, d.VertexColumns, appendColumn)
	return codec.AppendList(dst, d.EdgeColumns, appendColumn)
}

func readDetails(r *codec.Reader) details {
	return details{
		loops:         codec.Array[uint32](r),
		loopWeights:   codec.Array[float64](r),
		sides:         r.Bytes(),
		terminals:     codec.Array[uint32](r),
		VertexColumns: codec.List(r, readColumn),
		EdgeColumns:   codec.List(r, readColumn),
	}
}

// detailsConsistent reports whether every look-up in the details stays within their arrays.
func (b *Block) detailsConsistent() bool {
	noneOr := func(length, wanted int) bool { return length == 0 || length == wanted }
	allHold := func(columns []Column, values int) bool {
		return !slices.ContainsFunc(columns, func(c Column) bool { return !c.holds(values) })
	}
	return noneOr(len(b.loopWeights), len(b.loops)) && noneOr(len(b.sides), len(b.IDs)) && noneOr(len(b.terminals), 2) &&
		allHold(b.VertexColumns, len(b.IDs)) && allHold(b.EdgeColumns, len(b.targets)+len(b.directions))
}
