package blocks

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// Touch is what an editor's operations have come to at one vertex.
type Touch struct {
	Position, ID               uint32
	New, Leaving               bool
	Added, Removed, Reweighted []TouchedEdge
}

// TouchedEdge is one of a Touch's edges.
type TouchedEdge struct {
	Far               uint32
	Direction         byte
	Weight, OldWeight float64
}

// Commit writes the operations into the state, and returns the vertices that differ, by rising ID.
// The caller must set the values of the new ones.
func (e *Editor) Commit() (touches []Touch) {
	rows := slices.SortedFunc(maps.Values(e.rows), func(a, b *row) int { return cmp.Compare(a.id, b.id) })
	e.state.Grow(cells.Values, int(e.vertices))
	for _, r := range rows {
		if touch, differs := e.touch(r); differs {
			touches = append(touches, touch)
		}
	}
	for i := 0; i < len(touches) && e.shape.EdgeData; i++ {
		e.renewEdgeData(e.rows[touches[i].Position])
	}
	for _, touch := range touches {
		r := e.rows[touch.Position]
		r.arcs = slices.DeleteFunc(r.arcs, func(a arc) bool { return bitsOf(a.now) == 0 })
		e.Graph.edits.putRow(r.block(e.shape))
		if r.added {
			e.Graph.edits.putNumber(named(r.name), r.position)
			e.noteID(r)
		}
	}
	clear(e.rows)
	return touches
}

func (e *Editor) noteID(r *row) {
	if !e.shape.Natural {
		e.Graph.edits.putNumber(numbered(idKey, r.id), r.position)
	}
}

func (e *Editor) touch(r *row) (t Touch, differs bool) {
	t = Touch{Position: r.position, ID: r.id, New: r.added, Leaving: r.leaving}
	for i := range r.arcs {
		a := &r.arcs[i]
		for way := range e.shape.ways() {
			now := a.now[way]
			was := a.was[way]
			edge := TouchedEdge{Far: a.far, Direction: Out | In, Weight: now.weight, OldWeight: was.weight}
			if e.shape.Directed {
				edge.Direction = directions[way]
			}
			switch {
			case now == was:
			case !was.exists:
				t.Added = append(t.Added, edge)
			case !now.exists:
				t.Removed = append(t.Removed, edge)
			default:
				t.Reweighted = append(t.Reweighted, edge)
			}
		}
	}
	if t.New || t.Leaving || len(t.Added)+len(t.Removed)+len(t.Reweighted) > 0 {
		return t, true
	}
	weight, looped := r.source.SelfLoop(r.position)
	return t, r.loop != link{looped, weight}
}

// renewEdgeData blanks the cells of removed edges, and finds cells for new pairs. Each pair is the charge of its lower end.
func (e *Editor) renewEdgeData(r *row) {
	blank := make([]byte, e.state.Formats[cells.EdgeData].Width)
	for i := range r.arcs {
		a := &r.arcs[i]
		if a.now == a.was || a.far < r.position {
			continue
		}
		for way := range e.shape.ways() {
			if a.was[way].exists && !a.now[way].exists {
				e.state.Set(e.shape.cellOf(r.position, a, way), blank)
			}
		}
		if bitsOf(a.now) == 0 {
			e.sparePair(a.pair)
		}
		if bitsOf(a.was) == 0 {
			a.pair = e.takePair()
			e.arc(a.far, r.position).pair = a.pair
		}
	}
}

func (e *Editor) sparePair(pair uint32) {
	edits := e.Graph.edits
	spares, _ := edits.number(numbered(sparesKey, 0))
	edits.putNumber(numbered(spareKey, spares), pair)
	edits.putNumber(numbered(sparesKey, 0), spares+1)
}

func (e *Editor) takePair() uint32 {
	edits := e.Graph.edits
	spares, _ := edits.number(numbered(sparesKey, 0))
	if spares == 0 {
		used := e.state.Lens[cells.EdgeData]
		e.state.Grow(cells.EdgeData, used+e.shape.ways())
		return uint32(used / e.shape.ways())
	}
	pair, _ := edits.number(numbered(spareKey, spares-1))
	edits.table.Put(numbered(spareKey, spares-1), nil)
	edits.putNumber(numbered(sparesKey, 0), spares-1)
	return pair
}
