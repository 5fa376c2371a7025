package graphs

import (
	"cmp"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// Builder collects vertices and edges for a Graph. It keeps the first mistake
// for Build to return, so the other methods need no checks. It is not safe for
// concurrent use.
type Builder struct {
	directed bool
	names    names.Table
	edges    csr.Edges
	rule     csr.Rule
	err      error
}

// NewBuilder returns an empty Builder.
func NewBuilder(directed bool) *Builder { return &Builder{directed: directed} }

// AddVertex returns the vertex with the given name, adding it if it is new.
func (b *Builder) AddVertex(name string) int { return int(b.names.Add(name)) }

// AddEdge joins two vertices that AddVertex returned. Repeats merge, and a
// self-loop is set aside for [Graph.SelfLoop].
func (b *Builder) AddEdge(from, to int) {
	if b.accepts(from, to) {
		b.edges.Add(uint32(from), uint32(to), csr.NoWeight)
	}
}

// AddWeightedEdge is AddEdge with a weight, which must not be NaN. Among
// repeats the last weight wins, unless MergeRepeated says otherwise.
func (b *Builder) AddWeightedEdge(from, to int, weight float64) {
	if !b.accepts(from, to) {
		return
	}
	if math.IsNaN(weight) {
		b.err = fmt.Errorf("the weight of the edge from %q to %q is NaN", b.names.At(from), b.names.At(to))
		return
	}
	b.edges.Add(uint32(from), uint32(to), weight)
}

// MergeRepeated sets the rule for repeated edges, as ReadOptions.Repeated does.
func (b *Builder) MergeRepeated(rule string) {
	if b.err == nil {
		b.rule, b.err = csr.RuleNamed(rule)
	}
}

func (b *Builder) accepts(from, to int) bool {
	switch {
	case b.err != nil:
	case min(from, to) < 0 || max(from, to) >= b.names.Len():
		b.err = fmt.Errorf("the edge from %d to %d has an end that is not among the %d vertices added", from, to, b.names.Len())
	case b.edges.Len() == csr.MaxEdges:
		b.err = csr.ErrTooMany
	}
	return b.err == nil
}

// Build returns the graph of all that was added so far.
func (b *Builder) Build() (*Graph, error) {
	if err := cmp.Or(b.names.Err(), b.err); err != nil {
		return nil, err
	}
	return newGraph(b.names.List, &b.edges, csr.Options{Directed: b.directed, Rule: b.rule})
}
