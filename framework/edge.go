package framework

import (
	"slices"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Edge is an edge as seen from one of its ends. It is valid only during the Update that found it.
type Edge struct {
	of        *edges
	far       uint32
	arc       int32
	direction byte
}

// Weight returns the edge's weight, which is 1 in an unweighted graph.
func (e Edge) Weight() float64 { return e.of.Weight(int(e.arc), e.direction) }

// check refuses an edge that was kept from another update, and so would stand for another edge now.
func (e Edge) check() {
	if targets := e.of.Targets; int(e.arc) >= len(targets) || targets[e.arc] != e.far {
		panic(program.Misuse("it used a neighbour that was kept from another update"))
	}
}

// owned reports whether the edge is the running update's to write in a synchronous round.
func (e Edge) owned() bool {
	run := e.of.run
	switch {
	case e.of.vertex != run.Vertex:
		return false
	case run.directed():
		return e.direction == blocks.Out
	}
	return run.id(run.Vertex) < run.id(e.far)
}

// EdgeData gives each edge a value of type E, which starts as E's zero value and may be
// any type that a vertex value may. Both ends of an edge see the same value.
//
// Keep it in a package variable, and name it in [Traits].
type EdgeData[E any] struct {
	codec *values.Codec[E]
	err   error
}

// AnyEdgeData is an [EdgeData] of any type.
type AnyEdgeData interface {
	edgeLayout() (layout string, width int, err error)
}

// NewEdgeData returns edge data of type E.
func NewEdgeData[E any]() *EdgeData[E] {
	codec, err := values.For[E]()
	return &EdgeData[E]{codec: codec, err: err}
}

func (d *EdgeData[E]) edgeLayout() (layout string, width int, err error) {
	if d.err != nil {
		return "", 0, d.err
	}
	return d.codec.Layout(), d.codec.Width(), nil
}

func (d *EdgeData[E]) cell(e Edge) uint32 {
	if e.of.run.traits.EdgeData != AnyEdgeData(d) {
		panic(program.Misuse("it used edge data that its Traits do not name"))
	}
	e.check()
	return cells.EdgeData.At(e.of.EdgeCell(e.of.vertex, int(e.arc), e.direction))
}

// Get returns an edge's value.
func (d *EdgeData[E]) Get(e Edge) E { return d.codec.Decode(e.of.run.Read(d.cell(e))) }

// Set gives an edge a new value, in one transaction with the rest of the update. In a
// synchronous program only one end may: the source, or if undirected the one with the lower ID.
func (d *EdgeData[E]) Set(e Edge, value E) {
	run := e.of.run
	if run.traits.Synchronous && !run.Alone && !e.owned() {
		panic(program.Misuse("in a synchronous program only an edge's source, or its end with the lower ID, may write it"))
	}
	run.scratch = d.codec.Append(run.scratch[:0], value)
	run.Write(d.cell(e), run.scratch)
}

// Final returns the last value of the edge between two vertex IDs, and whether the result has such an edge.
func (d *EdgeData[E]) Final(result AnyResult, from, to int) (value E, ok bool) {
	f := result.finished()
	g := f.outcome.Input.Graph
	if f.traits.EdgeData != AnyEdgeData(d) || min(from, to) < 0 || max(from, to) >= g.NumVertices() {
		return value, false
	}
	if _, joined := slices.BinarySearch(g.Out(from), uint32(to)); !joined {
		return value, false
	}
	cell := f.edgeCells().EdgeCell(from, to)
	if f.outcome.EdgeCells != nil {
		cell = f.outcome.EdgeCells[cell]
	}
	return d.codec.Decode(f.outcome.Cells.Value(cells.EdgeData.At(cell))), true
}
