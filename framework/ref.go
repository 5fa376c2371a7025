package framework

import (
	"iter"

	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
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
	r.found().NoteRead(r.at)
	return r.task.peek(r.at)
}

// Set gives the vertex a new value. An update of a synchronous program may set only its own vertex.
func (r Ref[V]) Set(value V) { r.found().writeOther(r.at, value, "another vertex") }

// Signal asks for the vertex to be updated after this transaction; see [Neighbor.Signal].
func (r Ref[V]) Signal() { r.found().Signal(r.at, 0) }

// SignalAt is Signal with a priority; see [Scope.SignalAt].
func (r Ref[V]) SignalAt(priority int) { r.found().signal(r.at, priority) }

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

// found refuses what Named returns for a name that the graph does not have.
func (r Ref[V]) found() *task[V] {
	if r.task == nil {
		panic(errNotFound)
	}
	return r.task
}

const errNotFound = program.Misuse("it used a vertex that Named did not find")

// notFound is the graph of such a vertex. It refuses the questions that are commonly asked first.
var notFound = graphRef{noTopology{}}

type noTopology struct{ topology }

func (noTopology) id(uint32) int                  { panic(errNotFound) }
func (noTopology) name(uint32) string             { panic(errNotFound) }
func (noTopology) degree(uint32, byte) int        { panic(errNotFound) }
func (noTopology) adjacent(uint32, byte) []uint32 { panic(errNotFound) }
func (noTopology) hasEdge(_, _ uint32) bool       { panic(errNotFound) }
func (noTopology) input(uint32) (float64, bool)   { panic(errNotFound) }

func (r Ref[V]) neighborhood() *neighborhood[V] {
	return &neighborhood[V]{edges{run: &r.found().running, vertex: r.at, Arcs: r.task.Graph.Arcs(r.at)}, r.task}
}
