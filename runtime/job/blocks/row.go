package blocks

import (
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// row is a vertex in a form that can be changed.
type row struct {
	position, id uint32
	name         string
	input        float64
	side         int
	loop         link
	arcs         []arc // by the ID of the far end

	// The block that it was read from has its attributes. That of a new vertex only shows which there are.
	source         *Block
	at             int // within that block, or absent
	added, leaving bool
}

// link is an edge in one direction.
type link struct {
	exists bool
	weight float64
}

// arc has a pair's two edges: the one to the far end, and the one from there. In an undirected graph they are the same.
type arc struct {
	far      uint32
	pair     uint32
	now, was [2]link
	slots    [2]int // of their attributes
}

// directions are by their index in an arc.
var directions = [2]byte{Out, In}

func bitsOf(links [2]link) (bits byte) {
	for i, l := range links {
		if l.exists {
			bits |= directions[i]
		}
	}
	return bits
}

func readRow(b *Block, position uint32) *row {
	at := int(position - b.First)
	r := &row{position: position, id: b.IDs[at], name: b.Name(position), input: math.NaN(), side: b.Side(position), source: b, at: at}
	if len(b.Inputs) > 0 {
		r.input = b.Inputs[at]
	}
	r.loop.weight, r.loop.exists = b.SelfLoop(position)
	arcs := b.Arcs(position)
	r.arcs = make([]arc, len(arcs.Targets), len(arcs.Targets)+1)
	for i, far := range arcs.Targets {
		a := &r.arcs[i]
		a.far = far
		if arcs.HasEdgeData() {
			a.pair = b.pairs[arcs.first+i]
		}
		for way, direction := range directions {
			a.slots[way] = absent
			if arcs.Direction(i)&direction != 0 {
				a.was[way] = link{true, arcs.Weight(i, direction)}
				a.slots[way] = arcs.Slot(i, direction)
			}
		}
		a.now = a.was
	}
	return r
}

// block returns the row as a block of one vertex.
func (r *row) block(shape Shape) *Block {
	b := &Block{First: r.position, IDs: []uint32{r.id}, names: r.name, nameStarts: []uint32{0, uint32(len(r.name))}}
	if len(r.source.Inputs) > 0 {
		b.Inputs = []float64{r.input}
	}
	if len(r.source.sides) > 0 {
		b.sides = []byte{byte(r.side)}
	}
	if r.loop.exists {
		b.loops = []uint32{r.position}
	}
	if r.loop.exists && (shape.Weighted || r.loop.weight != 1) {
		b.loopWeights = []float64{r.loop.weight}
	}
	for i := range r.source.VertexColumns {
		b.VertexColumns = append(b.VertexColumns, r.source.VertexColumns[i].pick([]int{r.at}))
	}
	r.addArcs(b, shape)
	r.addEdgeColumns(b, shape)
	return b
}

func (r *row) addArcs(b *Block, shape Shape) {
	unusual := func(l link) bool { return l.exists && l.weight != 1 }
	weighted := shape.Weighted || slices.ContainsFunc(r.arcs, func(a arc) bool { return unusual(a.now[0]) || unusual(a.now[1]) })
	b.arcStarts = []uint32{0, uint32(len(r.arcs))}
	b.targets = make([]uint32, len(r.arcs))
	for i := range r.arcs {
		a := &r.arcs[i]
		b.targets[i] = a.far
		if shape.Directed {
			b.directions = append(b.directions, bitsOf(a.now))
		}
		if weighted {
			b.outWeights = append(b.outWeights, a.now[0].weight)
		}
		if weighted && shape.Directed {
			b.inWeights = append(b.inWeights, a.now[1].weight)
		}
		if shape.EdgeData {
			b.pairs = append(b.pairs, a.pair)
		}
	}
}

func (r *row) addEdgeColumns(b *Block, shape Shape) {
	if len(r.source.EdgeColumns) == 0 {
		return
	}
	var slots []int
	for _, a := range r.arcs {
		for way := range shape.ways() {
			if a.now[way].exists {
				slots = append(slots, a.slots[way])
			} else {
				slots = append(slots, absent)
			}
		}
	}
	for i := range r.source.EdgeColumns {
		b.EdgeColumns = append(b.EdgeColumns, r.source.EdgeColumns[i].pick(slots))
	}
}

// Shape is what an Editor must know of a job's graph.
type Shape struct {
	Directed, Weighted bool
	Natural            bool // each vertex is at the position of its ID
	EdgeData           bool
}

// ways returns how many edges a pair of vertices can have.
func (s Shape) ways() int {
	if s.Directed {
		return 2
	}
	return 1
}

// cellOf is Arcs.EdgeCell, for the arc of a row at a position.
func (s Shape) cellOf(own uint32, a *arc, way int) uint32 {
	if s.Directed && own > a.far {
		way = 1 - way
	}
	return cells.EdgeData.At(uint32(s.ways())*a.pair + uint32(way))
}
