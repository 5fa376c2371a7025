package blocks

import (
	"bytes"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// PositionOf returns where the vertex with an ID is.
func (e *Editor) PositionOf(id uint32) uint32 {
	if e.shape.Natural {
		return id
	}
	return e.Graph.Position(id)
}

// Drop ends a vertex that was removed. Neither IDs nor positions have gaps, so the vertex
// with the last ID takes its ID, and the one at the last position takes its position.
func (e *Editor) Drop(id uint32) {
	edits := e.Graph.edits
	edits.putNumber(numbered(droppedKey, 0), 1)
	edits.dropped = true
	last := e.vertices - 1
	position := e.PositionOf(id)
	e.rename(e.Graph.Name(position), position, nil)
	if id != last {
		e.renumber(e.row(e.PositionOf(last)), id)
	}
	if position != last {
		e.move(e.row(last), position)
	}
	for _, former := range slices.Sorted(maps.Keys(e.rows)) {
		edits.putRow(e.rows[former].block(e.shape))
	}
	clear(e.rows)
	edits.dropRow(last)
	edits.table.Put(numbered(idKey, last), nil)
	e.vertices = last
	e.state.Resize(cells.Values, int(last))
}

// rename points a name at a row, or at none, unless a vertex that was added since has taken it.
func (e *Editor) rename(name string, position uint32, to *row) {
	edits := e.Graph.edits
	switch holder, taken := edits.number(named(name)); {
	case taken && holder != position:
	case to == nil:
		edits.table.Put(named(name), nil)
	default:
		edits.putNumber(named(name), to.position)
	}
}

// renumber gives the vertex with the last ID another. It was last among each neighbour's arcs.
func (e *Editor) renumber(r *row, id uint32) {
	source, sink, ok := e.Graph.Terminals(0)
	if which := slices.Index([]int{source, sink}, int(r.id)); ok && which >= 0 {
		e.Graph.edits.putNumber(numbered(terminalKey, uint32(which)), id)
	}
	r.id = id
	e.noteID(r)
	for _, a := range r.arcs {
		neighbor := e.row(a.far)
		moved := neighbor.arcs[len(neighbor.arcs)-1]
		neighbor.arcs = neighbor.arcs[:len(neighbor.arcs)-1]
		at, _ := e.searchID(neighbor, id)
		neighbor.arcs = slices.Insert(neighbor.arcs, at, moved)
	}
}

// move takes the vertex at the last position to another, with its value.
func (e *Editor) move(r *row, position uint32) {
	former := r.position
	for i := range r.arcs {
		a := &r.arcs[i]
		neighbor := e.row(a.far)
		back := slices.IndexFunc(neighbor.arcs, func(b arc) bool { return b.far == former })
		neighbor.arcs[back].far = position
		// Which of a pair's two cells an edge has depends on which end comes first.
		if e.shape.EdgeData && e.shape.Directed && position < a.far {
			e.swap(e.shape.cellOf(former, a, 0), e.shape.cellOf(former, a, 1))
		}
	}
	r.position = position
	e.noteID(r)
	e.rename(r.name, former, r)
	e.state.Set(position, e.state.Value(former))
}

func (e *Editor) swap(a, b uint32) {
	first := bytes.Clone(e.state.Value(a))
	e.state.Set(a, e.state.Value(b))
	e.state.Set(b, first)
}
