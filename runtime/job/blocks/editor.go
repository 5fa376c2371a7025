package blocks

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// Editor changes a graph, in a draft of its job's cells. It takes operations, then Commit,
// and then Drop for each vertex that was removed. Its cost is that of the rows that it touches.
type Editor struct {
	// Graph shows the operations from Commit on.
	Graph *Graph

	shape    Shape
	state    *cells.Draft
	vertices uint32          // with the new ones, and those that are leaving
	rows     map[uint32]*row // that the operations have read
	names    map[string]*row // that they have added or removed
}

// NewEditor starts on a graph as a state has it.
func NewEditor(stored *Graph, state *cells.Draft, shape Shape) *Editor {
	return &Editor{
		Graph: stored.over(state), shape: shape, state: state, vertices: uint32(state.Lens[cells.Values]),
		rows: map[uint32]*row{}, names: map[string]*row{},
	}
}

func (e *Editor) row(position uint32) *row {
	if e.rows[position] == nil {
		e.rows[position] = readRow(e.Graph.Block(position), position)
	}
	return e.rows[position]
}

func (e *Editor) id(position uint32) uint32 {
	if e.shape.Natural {
		return position
	}
	if r := e.rows[position]; r != nil {
		return r.id
	}
	return e.Graph.ID(position)
}

// Find returns the position of the vertex that has a name after the operations so far.
func (e *Editor) Find(name string) (position uint32, found bool) {
	if r := e.names[name]; r != nil {
		return r.position, !r.leaving
	}
	return e.Graph.Named(name)
}

// AddVertex adds one with a name that Find does not know. In a two-sided graph it is on the given side.
func (e *Editor) AddVertex(name string, side int) (position uint32, _ error) {
	if e.vertices == cells.MaxLen {
		return 0, errors.New("the graph has as many vertices as a job can have")
	}
	r := &row{position: e.vertices, id: e.vertices, name: name, input: math.NaN(), side: side, source: e.Graph.stored(0), at: absent, added: true}
	e.vertices++
	e.rows[r.position] = r
	e.names[name] = r
	return r.position, nil
}

// Side returns a vertex's side.
func (e *Editor) Side(position uint32) int { return e.row(position).side }

// RemoveVertex takes a vertex's name and its edges to others, and returns how many edges it had.
func (e *Editor) RemoveVertex(position uint32) (edges int, _ error) {
	r := e.row(position)
	if source, sink, ok := e.Graph.Terminals(0); ok && (int(r.id) == source || int(r.id) == sink) {
		return 0, fmt.Errorf("vertex %q is the graph's source or sink", r.name)
	}
	for _, a := range slices.Clone(r.arcs) {
		edges += e.RemoveEdge(position, a.far) + e.RemoveEdge(a.far, position)
	}
	r.leaving = true
	e.names[r.name] = r
	return edges, nil
}

// Edge returns the weight of an edge, and whether there is one.
func (e *Editor) Edge(from, to uint32) (weight float64, exists bool) {
	r := e.row(from)
	if from == to {
		return r.loop.weight, r.loop.exists
	}
	if i, found := e.search(r, to); found {
		return r.arcs[i].now[0].weight, r.arcs[i].now[0].exists
	}
	return 0, false
}

// SetEdge adds an edge, or gives it another weight.
func (e *Editor) SetEdge(from, to uint32, weight float64) error {
	source := e.row(from)
	target := e.row(to)
	if len(source.source.sides) > 0 && source.side == target.side {
		return fmt.Errorf("the graph has two sides, and the edge from %q to %q would stay on one", source.name, target.name)
	}
	e.link(from, to, link{true, weight})
	return nil
}

// RemoveEdge returns how many edges it removed, which is one or none.
func (e *Editor) RemoveEdge(from, to uint32) (edges int) {
	if _, exists := e.Edge(from, to); !exists {
		return 0
	}
	e.link(from, to, link{})
	return 1
}

func (e *Editor) link(from, to uint32, l link) {
	if from == to {
		e.row(from).loop = l
		return
	}
	out := e.arc(from, to)
	in := e.arc(to, from)
	out.now[0] = l
	in.now[1] = l
	if !e.shape.Directed {
		out.now[1] = l
		in.now[0] = l
	}
}

// arc adds one without edges if need be. Those that have none are kept until Commit.
func (e *Editor) arc(own, far uint32) *arc {
	r := e.row(own)
	i, found := e.search(r, far)
	if !found {
		r.arcs = slices.Insert(r.arcs, i, arc{far: far, slots: [2]int{absent, absent}})
	}
	return &r.arcs[i]
}

func (e *Editor) search(r *row, far uint32) (index int, found bool) { return e.searchID(r, e.id(far)) }

func (e *Editor) searchID(r *row, id uint32) (index int, found bool) {
	return slices.BinarySearchFunc(r.arcs, id, func(a arc, id uint32) int { return cmp.Compare(e.id(a.far), id) })
}
