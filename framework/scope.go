package framework

import (
	"fmt"
	"iter"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Scope is one update's view of a vertex, its edges and its neighbours. All that the
// update does through it commits together or not at all. It is valid only during Update,
// and only on Update's goroutine.
type Scope[V any] struct {
	Vertex

	run   *running
	codec *values.Codec[V]
}

// Value returns the vertex's value. It is a copy: only Set changes the vertex.
func (s *Scope[V]) Value() V { return s.read(s.at) }

// Set gives the vertex a new value.
func (s *Scope[V]) Set(value V) { s.write(s.at, value) }

// Round returns the number of the round, from 0.
func (s *Scope[V]) Round() int { return s.run.Round }

// Neighbors yields each neighbour in either direction once, with its value, by rising ID.
func (s *Scope[V]) Neighbors() iter.Seq2[Neighbor[V], V] { return s.neighbors(blocks.Out | blocks.In) }

// Out yields the neighbours that the vertex has an edge to. In an undirected graph, those are all.
func (s *Scope[V]) Out() iter.Seq2[Neighbor[V], V] { return s.neighbors(blocks.Out) }

// In yields the neighbours that have an edge to the vertex. In an undirected graph, those are all.
func (s *Scope[V]) In() iter.Seq2[Neighbor[V], V] { return s.neighbors(blocks.In) }

func (s *Scope[V]) neighbors(direction byte) iter.Seq2[Neighbor[V], V] {
	return func(yield func(Neighbor[V], V) bool) {
		arcs := &s.run.Arcs
		for i, target := range arcs.Targets {
			matching := arcs.Direction(i) & direction
			if matching != 0 && !yield(Neighbor[V]{Vertex{s.graph, target}, s, int32(i), matching}, s.read(target)) {
				return
			}
		}
	}
}

// Signal asks for the vertex to be updated again, in a later round.
func (s *Scope[V]) Signal() { s.SignalAt(0) }

// SignalAt is Signal with a priority. Each round takes the signalled vertices of the
// highest priority, and the others wait. Of several signals to a vertex, the highest counts.
func (s *Scope[V]) SignalAt(priority int) { s.run.signal(s.at, priority) }

// SignalNeighbors signals every neighbour, without reading their values.
func (s *Scope[V]) SignalNeighbors() {
	for _, target := range s.run.Arcs.Targets {
		s.run.signal(target, 0)
	}
}

func (s *Scope[V]) read(slot uint32) V { return s.codec.Decode(s.run.Memory.Read(slot)) }

func (s *Scope[V]) write(slot uint32, value V) {
	s.run.scratch = s.codec.Append(s.run.scratch[:0], value)
	s.run.Memory.Write(slot, s.run.scratch)
}

func (s *Scope[V]) update() *running { return s.run }

func (s *Scope[V]) roundTotals() totals {
	declared := s.run.traits.Aggregators
	return totals{declared, s.run.Totals, s.run.decoded.of(s.run.Totals, len(declared))}
}

func (r *running) signal(vertex uint32, priority int) {
	if int(int32(priority)) != priority {
		panic(program.Misuse(fmt.Sprintf("priority %d does not fit in 32 bits", priority)))
	}
	r.Signals = append(r.Signals, certifier.Signal{Vertex: vertex, Priority: int32(priority)})
}

// Neighbor is a neighbour of the vertex that is being updated. It is valid only during that Update.
//
// Its Vertex methods may have to load another part of the graph. On a large graph,
// a program is faster if it keeps what neighbours need, such as a degree, in its values.
type Neighbor[V any] struct {
	Vertex

	scope     *Scope[V]
	arc       int32
	direction byte
}

// Set gives the neighbour a new value, in one transaction with the rest of the update.
func (n Neighbor[V]) Set(value V) {
	if n.scope.run.traits.Synchronous {
		panic(program.Misuse("a synchronous program cannot write to a neighbour, since two updates of a round could disagree"))
	}
	n.Edge().check()
	n.scope.write(n.at, value)
}

// Signal asks for the neighbour to be updated after this update. If it has yet to run in
// this round, and the program is not synchronous, that run serves.
func (n Neighbor[V]) Signal() { n.SignalAt(0) }

// SignalAt is Signal with a priority; see [Scope.SignalAt].
func (n Neighbor[V]) SignalAt(priority int) { n.scope.run.signal(n.at, priority) }

// Edge returns the edge by which the neighbour was reached. Where Neighbors finds
// an edge each way, it is the one to the neighbour.
func (n Neighbor[V]) Edge() Edge {
	e := Edge{run: n.scope.run, far: n.at, arc: n.arc, direction: blocks.In}
	if n.direction&blocks.Out != 0 {
		e.direction = blocks.Out
	}
	return e
}
