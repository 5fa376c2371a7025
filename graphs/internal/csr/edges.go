package csr

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// MaxEdges is the most edges that may be added, repeats included. Both ends of
// each must fit 32-bit offsets.
const MaxEdges = 2_000_000_000

// A chunk holds between these many edges.
const (
	firstChunkSize = 1 << 6
	maxChunkSize   = 1 << 16
)

// ErrTooMany is for callers to return past MaxEdges.
var ErrTooMany = fmt.Errorf("the graph has more edges than the limit of %d", MaxEdges)

// NoWeight marks an edge that was given without a weight. It weighs 1, unless
// a repeat of it has a weight.
var NoWeight = math.NaN()

// Edge is an edge as it was added.
type Edge struct {
	From, To uint32
	Weight   float64
}

// Edges are kept in chunks so that growing copies nothing.
type chunk struct {
	ends    []uint32  // two to an edge
	weights []float64 // may be fewer than the edges: the rest have NoWeight
}

func (c *chunk) len() int { return len(c.ends) / 2 }

func (c *chunk) weight(i int) float64 {
	if i < len(c.weights) {
		return c.weights[i]
	}
	return NoWeight
}

// padWeights gives a weight to each edge so far.
func (c *chunk) padWeights() {
	if c.weights == nil {
		c.weights = make([]float64, 0, cap(c.ends)/2)
	}
	for len(c.weights) < c.len() {
		c.weights = append(c.weights, NoWeight)
	}
}

// Edges is a list of edges in the order given. The zero value is empty.
type Edges struct {
	chunks   []chunk
	count    int
	weighted bool
}

// Len returns the number of edges added, repeats and self-loops included.
func (e *Edges) Len() int { return e.count }

// Weighted reports whether any edge has a weight.
func (e *Edges) Weighted() bool { return e.weighted }

// open returns a chunk that has room for an edge.
func (e *Edges) open() *chunk {
	last := len(e.chunks) - 1
	if last < 0 || len(e.chunks[last].ends) == cap(e.chunks[last].ends) {
		size := min(firstChunkSize+e.count, maxChunkSize)
		e.chunks = append(e.chunks, chunk{ends: make([]uint32, 0, 2*size)})
		last++
	}
	return &e.chunks[last]
}

// Add adds an edge whose weight may be NoWeight.
func (e *Edges) Add(from, to uint32, weight float64) {
	c := e.open()
	if !math.IsNaN(weight) {
		c.padWeights()
		c.weights = append(c.weights, weight)
		e.weighted = true
	}
	c.ends = append(c.ends, from, to)
	e.count++
}

// AddAll adds an edge for each pair of ends. Each has a weight, or weights is empty.
func (e *Edges) AddAll(ends []uint32, weights []float64) {
	for len(ends) > 0 {
		c := e.open()
		edges := min(len(ends), cap(c.ends)-len(c.ends)) / 2
		if len(weights) > 0 {
			c.padWeights()
			c.weights = append(c.weights, weights[:edges]...)
			weights = weights[edges:]
			e.weighted = true
		}
		c.ends = append(c.ends, ends[:2*edges]...)
		ends = ends[2*edges:]
		e.count += edges
	}
}

// Adopt is AddAll without the copy. The caller must not use the slices again.
func (e *Edges) Adopt(ends []uint32, weights []float64) {
	c := chunk{ends: slices.Clip(ends)}
	if len(weights) > 0 {
		c.weights = weights
		e.weighted = true
	}
	e.chunks = append(e.chunks, c)
	e.count += c.len()
}

// All yields the edges in order, with their positions.
func (e *Edges) All() iter.Seq2[int, Edge] {
	return func(yield func(int, Edge) bool) {
		position := 0
		for _, c := range e.chunks {
			for i := range c.len() {
				if !yield(position, Edge{c.ends[2*i], c.ends[2*i+1], c.weight(i)}) {
					return
				}
				position++
			}
		}
	}
}

// Renumber replaces each end v by index[v].
func (e *Edges) Renumber(index []uint32) {
	for _, c := range e.chunks {
		for i, old := range c.ends {
			c.ends[i] = index[old]
		}
	}
}
