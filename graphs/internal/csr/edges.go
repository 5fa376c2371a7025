package csr

import (
	"fmt"
	"math"
)

// MaxEdges is the most edges that may be added, repeats included. Both ends of
// each must fit 32-bit offsets.
const MaxEdges = 2_000_000_000

const (
	firstChunkSize = 1 << 6
	maxChunkSize   = 1 << 16
)

// ErrTooMany is for callers to return past MaxEdges.
var ErrTooMany = fmt.Errorf("the graph has more edges than the limit of %d", MaxEdges)

// NoWeight marks an edge that was given without a weight. It weighs 1, unless
// a repeat of it has a weight.
var NoWeight = math.NaN()

type edge struct{ from, to uint32 }

// Edges are kept in chunks so that growing copies nothing.
type chunk struct {
	edges   []edge
	weights []float64 // may be shorter than edges: the rest have NoWeight
}

func (c *chunk) weight(i int) float64 {
	if i < len(c.weights) {
		return c.weights[i]
	}
	return NoWeight
}

// Edges is a list of edges in the order given. The zero value is empty.
type Edges struct {
	full      []chunk
	last      chunk
	kept      int
	selfLoops int
	weighted  bool
}

// Len returns the number of edges added, repeats and self-loops included.
func (e *Edges) Len() int { return e.kept + e.selfLoops }

// SelfLoops returns the number of self-loops, which are counted but not kept.
func (e *Edges) SelfLoops() int { return e.selfLoops }

// Weighted reports whether any edge has a weight.
func (e *Edges) Weighted() bool { return e.weighted }

// Add adds an edge without a weight.
func (e *Edges) Add(from, to uint32) {
	if from == to {
		e.selfLoops++
		return
	}
	if len(e.last.edges) == cap(e.last.edges) {
		e.full = append(e.full, e.last)
		e.last = chunk{edges: make([]edge, 0, min(firstChunkSize+e.kept, maxChunkSize))}
	}
	e.last.edges = append(e.last.edges, edge{from, to})
	e.kept++
}

// AddWeighted adds an edge whose weight may be NoWeight.
func (e *Edges) AddWeighted(from, to uint32, weight float64) {
	e.Add(from, to)
	if from == to || math.IsNaN(weight) {
		return
	}
	c := &e.last
	if c.weights == nil {
		c.weights, e.weighted = make([]float64, 0, cap(c.edges)), true
	}
	for len(c.weights) < len(c.edges)-1 {
		c.weights = append(c.weights, NoWeight)
	}
	c.weights = append(c.weights, weight)
}

// Renumber replaces each end v by index[v]. Distinct ends must stay distinct.
func (e *Edges) Renumber(index []uint32) {
	for _, c := range e.chunks() {
		for i, old := range c.edges {
			c.edges[i] = edge{index[old.from], index[old.to]}
		}
	}
}

func (e *Edges) chunks() []chunk { return append(e.full, e.last) }
