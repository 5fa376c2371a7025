package framework

import (
	"iter"

	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Scope is one update's view of a vertex, its edges and its neighbours, and its way to any
// other vertex. All that the update does through it commits together or not at all. It is
// valid only during Update, and only on Update's goroutine.
type Scope[V any] struct {
	Vertex
	own neighborhood[V]
}

// Value returns the vertex's value. It is a copy: only Set changes the vertex.
func (s *Scope[V]) Value() V { return s.own.task.peek(s.at) }

// Set gives the vertex a new value.
func (s *Scope[V]) Set(value V) { s.own.task.write(s.at, value) }

// Round returns the number of the round, from 0. It counts on through the phases.
func (s *Scope[V]) Round() int { return s.own.run.Round }

// Phase returns the number of the phase, from 0. See [Phaser].
func (s *Scope[V]) Phase() int { return s.own.run.Phase }

// Neighbors yields each neighbour in either direction once, with its value, by rising ID.
func (s *Scope[V]) Neighbors() iter.Seq2[Neighbor[V], V] { return s.own.all(blocks.Out | blocks.In) }

// Out yields the neighbours that the vertex has an edge to. In an undirected graph, those are all.
func (s *Scope[V]) Out() iter.Seq2[Neighbor[V], V] { return s.own.all(blocks.Out) }

// In yields the neighbours that have an edge to the vertex. In an undirected graph, those are all.
func (s *Scope[V]) In() iter.Seq2[Neighbor[V], V] { return s.own.all(blocks.In) }

// Signal asks for the vertex to be updated again, in a later round.
func (s *Scope[V]) Signal() { s.own.run.Signal(s.at, 0) }

// SignalAt is Signal with a priority. Each round takes the signalled vertices of the
// highest priority, and the others wait. Of several signals to a vertex, the highest counts.
func (s *Scope[V]) SignalAt(priority int) { s.own.run.signal(s.at, priority) }

// SignalNeighbors signals every neighbour, without reading their values.
func (s *Scope[V]) SignalNeighbors() { s.own.signalAll() }

// At returns the vertex with an ID. An ID that the graph does not have fails the job.
func (s *Scope[V]) At(id int) Ref[V] { return s.own.task.at(id) }

// Named returns the vertex with a name, and whether there is one.
func (s *Scope[V]) Named(name string) (Ref[V], bool) { return s.own.task.named(name) }

func (s *Scope[V]) update() *running     { return s.own.run }
func (s *Scope[V]) roundTotals() *totals { return s.own.run.lastTotals() }
