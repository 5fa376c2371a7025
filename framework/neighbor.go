package framework

import (
	"iter"
	"unsafe"

	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// edges are those of one vertex, as a running task sees them.
type edges struct {
	run    *running
	vertex uint32
	blocks.Arcs
	noted bool // the update's record has the neighbours as read
}

func (e *edges) signalAll() {
	for _, target := range e.Targets {
		e.run.Signal(target, 0)
	}
}

// noteNeighbors records all neighbours as read, once. One copy costs less than a note for each that is visited.
func (e *edges) noteNeighbors() {
	if e.run.Tracks && !e.noted {
		e.run.NoteReads(e.Targets)
		e.noted = true
	}
}

// neighborhood is edges whose far ends have values of type V.
type neighborhood[V any] struct {
	edges
	task *task[V]
}

// all is the engine's innermost loop. It is small enough for the compiler to put it in the program's own.
func (h *neighborhood[V]) all(direction byte) iter.Seq2[Neighbor[V], V] {
	return func(yield func(Neighbor[V], V) bool) {
		h.noteNeighbors()
		t := h.task
		directions := h.Directions()
		addresses := t.addresses
		pageBits := t.pageBits & 31
		inPage := t.inPage
		for i, target := range h.Targets {
			matching := direction
			if directions != nil {
				matching &= directions[i]
			}
			if matching == 0 {
				continue
			}
			var value V
			if page := addresses[target>>pageBits]; page != nil {
				value = *(*V)(unsafe.Add(page, uintptr(target&inPage)*unsafe.Sizeof(value)))
			} else {
				value = t.decode(target)
			}
			if !yield(Neighbor[V]{Vertex{&t.ref, target}, h, int32(i), matching}, value) {
				return
			}
		}
	}
}

// Neighbor is a neighbour of a vertex. It is valid only during the Update that found it.
//
// Its Vertex methods may have to load another part of the graph. On a large graph,
// a program is faster if it keeps what neighbours need, such as a degree, in its values.
type Neighbor[V any] struct {
	Vertex
	of        *neighborhood[V]
	arc       int32
	direction byte
}

// Set gives the neighbour a new value, in one transaction with the rest of the update.
func (n Neighbor[V]) Set(value V) {
	n.Edge().check()
	n.of.task.writeOther(n.at, value, "a neighbour")
}

// Signal asks for the neighbour to be updated after this update. If it has yet to run in
// this round, and the program is not synchronous, that run serves.
func (n Neighbor[V]) Signal() { n.of.run.Signal(n.at, 0) }

// SignalAt is Signal with a priority; see [Scope.SignalAt].
func (n Neighbor[V]) SignalAt(priority int) { n.of.run.signal(n.at, priority) }

// Edge returns the edge by which the neighbour was reached. Where Neighbors finds
// an edge each way, it is the one to the neighbour.
func (n Neighbor[V]) Edge() Edge {
	e := Edge{of: &n.of.edges, far: n.at, arc: n.arc, direction: blocks.In}
	if n.direction&blocks.Out != 0 {
		e.direction = blocks.Out
	}
	return e
}

// Ref returns the neighbour as a vertex in its own right, whose neighbours can be visited in turn.
func (n Neighbor[V]) Ref() Ref[V] { return Ref[V]{n.Vertex, n.of.task} }
