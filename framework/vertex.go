package framework

import (
	"iter"
	"math/rand/v2"

	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Vertex is a vertex's place in the graph, without its value. It is valid only
// during the call that it was given to.
type Vertex struct {
	graph *graphRef
	at    uint32
}

// ID returns the vertex's index in the graph, from 0. It is its index in Result.Values too.
func (v Vertex) ID() int { return v.graph.id(v.at) }

// Name returns the name that the input gave the vertex.
func (v Vertex) Name() string { return v.graph.name(v.at) }

// Degree returns the number of neighbours, in either direction.
func (v Vertex) Degree() int { return v.graph.degree(v.at, blocks.Out|blocks.In) }

// OutDegree returns the number of edges from the vertex. In an undirected graph it is the degree.
func (v Vertex) OutDegree() int { return v.graph.degree(v.at, blocks.Out) }

// InDegree returns the number of edges to the vertex. In an undirected graph it is the degree.
func (v Vertex) InDegree() int { return v.graph.degree(v.at, blocks.In) }

// Adjacent yields the neighbours in either direction, by rising ID.
func (v Vertex) Adjacent() iter.Seq[Vertex] { return v.adjacent(blocks.Out | blocks.In) }

// Successors yields the vertices that the vertex has an edge to, by rising ID.
func (v Vertex) Successors() iter.Seq[Vertex] { return v.adjacent(blocks.Out) }

// Predecessors yields the vertices that have an edge to the vertex, by rising ID.
func (v Vertex) Predecessors() iter.Seq[Vertex] { return v.adjacent(blocks.In) }

func (v Vertex) adjacent(direction byte) iter.Seq[Vertex] {
	return func(yield func(Vertex) bool) {
		for _, at := range v.graph.adjacent(v.at, direction) {
			if !yield(Vertex{v.graph, at}) {
				return
			}
		}
	}
}

// AdjacentIDs returns the IDs of the neighbours in either direction, sorted. Do not change them.
// In a synchronous program on an undirected graph they are the graph's own, and cost nothing.
func (v Vertex) AdjacentIDs() []uint32 { return v.graph.adjacentIDs(v.at, blocks.Out|blocks.In) }

// SuccessorIDs is AdjacentIDs for the vertices that the vertex has an edge to.
func (v Vertex) SuccessorIDs() []uint32 { return v.graph.adjacentIDs(v.at, blocks.Out) }

// PredecessorIDs is AdjacentIDs for the vertices that have an edge to the vertex.
func (v Vertex) PredecessorIDs() []uint32 { return v.graph.adjacentIDs(v.at, blocks.In) }

// HasEdgeTo reports whether the vertex has an edge to another, in time logarithmic in its degree.
func (v Vertex) HasEdgeTo(other Vertex) bool {
	if other.graph == &notFound {
		panic(errNotFound)
	}
	return v.graph.hasEdge(v.at, other.at)
}

// Input returns the number that --init or [WithInput] gave the vertex, if any.
func (v Vertex) Input() (float64, bool) { return v.graph.input(v.at) }

// NumVertices returns the size of the whole graph.
func (v Vertex) NumVertices() int { return v.graph.size() }

// Directed reports whether the graph's edges have a direction.
func (v Vertex) Directed() bool { return v.graph.directed() }

// Rand returns the random numbers of the running call. They follow from the job's seed,
// the vertex that is being initialised or updated, and the round, so a replay repeats them.
func (v Vertex) Rand() *rand.Rand { return v.graph.random() }

func (v Vertex) call() topology { return v.graph.topology }
