package framework

import (
	"iter"

	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Ref is any vertex of the graph, within a transaction: an update, or a [Phaser]'s step.
// It is valid only during that call.
//
// Locks keep only adjacent updates apart. Two updates that meet elsewhere are settled by the
// certifier, which aborts one and runs it again, so the result is a serial run all the same.
type Ref[V any] struct {
	Vertex
	task *task[V]
}

// Value returns a copy of the vertex's value.
func (r Ref[V]) Value() V {
	r.task.NoteRead(r.at)
	return r.task.peek(r.at)
}

// Set gives the vertex a new value. An update of a synchronous program may set only its own vertex.
func (r Ref[V]) Set(value V) { r.task.writeOther(r.at, value, "another vertex") }

// Signal asks for the vertex to be updated after this transaction; see [Neighbor.Signal].
func (r Ref[V]) Signal() { r.task.Signal(r.at, 0) }

// SignalAt is Signal with a priority; see [Scope.SignalAt].
func (r Ref[V]) SignalAt(priority int) { r.task.signal(r.at, priority) }

// SignalNeighbors signals every neighbour of the vertex, without reading their values.
func (r Ref[V]) SignalNeighbors() { r.neighborhood().signalAll() }

// Neighbors is [Scope.Neighbors] for this vertex.
func (r Ref[V]) Neighbors() iter.Seq2[Neighbor[V], V] {
	return r.neighborhood().all(blocks.Out | blocks.In)
}

// Out is [Scope.Out] for this vertex.
func (r Ref[V]) Out() iter.Seq2[Neighbor[V], V] { return r.neighborhood().all(blocks.Out) }

// In is [Scope.In] for this vertex.
func (r Ref[V]) In() iter.Seq2[Neighbor[V], V] { return r.neighborhood().all(blocks.In) }

func (r Ref[V]) neighborhood() *neighborhood[V] {
	return &neighborhood[V]{edges{run: &r.task.running, vertex: r.at, Arcs: r.task.Graph.Arcs(r.at)}, r.task}
}
