package framework

import (
	"slices"
	"unsafe"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// VertexAttributes lets a program read the vertices' attributes as a struct of type A.
//
// Each exported field takes the attribute of its name, in any letter case, or the one that
// a tag such as `attr:"travel_time"` names; `attr:"-"` takes none. A field may be a float, an
// int, a bool, a string or a []float64. The job is refused if a vertex lacks a value, unless
// the field is a pointer to one of those, which is then nil.
//
// Keep it in a package variable, and name it in [Traits]. Only these attributes travel with the job.
type VertexAttributes[A any] struct{ schema *schema }

// EdgeAttributes is [VertexAttributes] for edges.
type EdgeAttributes[A any] struct{ schema *schema }

// AnyVertexAttributes is a [VertexAttributes] of any type.
type AnyVertexAttributes interface{ vertexSchema() *schema }

// AnyEdgeAttributes is an [EdgeAttributes] of any type.
type AnyEdgeAttributes interface{ edgeSchema() *schema }

// NewVertexAttributes returns the vertex attributes that the fields of A name.
func NewVertexAttributes[A any]() *VertexAttributes[A] { return &VertexAttributes[A]{schemaOf[A]()} }

// NewEdgeAttributes returns the edge attributes that the fields of A name.
func NewEdgeAttributes[A any]() *EdgeAttributes[A] { return &EdgeAttributes[A]{schemaOf[A]()} }

func (d *VertexAttributes[A]) vertexSchema() *schema { return d.schema }
func (d *EdgeAttributes[A]) edgeSchema() *schema     { return d.schema }

var errUndeclaredAttributes = program.Misuse("it used attributes that its Traits do not name")

// Get returns a vertex's attributes: in Init, in Update, of a neighbour, or of a result's vertex.
func (d *VertexAttributes[A]) Get(v Vertex) (value A) {
	if v.graph.declared().VertexAttributes != AnyVertexAttributes(d) {
		panic(errUndeclaredAttributes)
	}
	for i := range d.schema.fields {
		from, index := v.graph.vertexColumn(v.at, i)
		d.schema.fields[i].fill(unsafe.Pointer(&value), from, index)
	}
	return value
}

// Get returns the attributes of an edge that an update has reached.
func (d *EdgeAttributes[A]) Get(e Edge) (value A) {
	if e.of.run.traits.EdgeAttributes != AnyEdgeAttributes(d) {
		panic(errUndeclaredAttributes)
	}
	e.check()
	slot := e.of.Slot(int(e.arc), e.direction)
	for i := range d.schema.fields {
		d.schema.fields[i].fill(unsafe.Pointer(&value), &e.of.EdgeColumns()[i], slot)
	}
	return value
}

// Between returns the attributes of the edge from one vertex to another, and whether there
// is one. It serves Init and checks. In Update it has to search, so Get is faster.
func (d *EdgeAttributes[A]) Between(from, to Vertex) (value A, ok bool) {
	if from.graph.declared().EdgeAttributes != AnyEdgeAttributes(d) {
		panic(errUndeclaredAttributes)
	}
	if !from.HasEdgeTo(to) {
		return value, false
	}
	for i := range d.schema.fields {
		column, index := from.graph.edgeColumn(from.at, to.at, i)
		d.schema.fields[i].fill(unsafe.Pointer(&value), column, index)
	}
	return value, true
}

// SelfLoop returns the weight of the vertex's edge to itself, which is 1 in an unweighted
// graph, and whether it has one. Such an edge is not among its neighbours, nor in its degree.
func (v Vertex) SelfLoop() (weight float64, ok bool) { return v.graph.selfLoop(v.at) }

// Side returns 0 for a source of a two-sided graph, such as a user, and 1 for a target.
// In any other graph it is 0.
func (v Vertex) Side() int { return v.graph.side(v.at) }

// Terminals returns the IDs of a flow's source and sink, if the graph's file names them.
func (v Vertex) Terminals() (source, sink int, ok bool) { return v.graph.terminals(v.at) }

// details is the part of a topology that goes beyond a simple graph.
type details interface {
	declared() *Traits
	selfLoop(at uint32) (float64, bool)
	side(at uint32) int
	terminals(at uint32) (source, sink int, ok bool)
	// These return where a field's value is. The edge must exist.
	vertexColumn(at uint32, field int) (column, int)
	edgeColumn(from, to uint32, field int) (column, int)
}

func (g *givenGraph) declared() *Traits                  { return g.traits }
func (g *givenGraph) selfLoop(at uint32) (float64, bool) { return g.Graph.SelfLoop(int(at)) }
func (g *givenGraph) side(at uint32) int                 { return g.Graph.Side(int(at)) }
func (g *givenGraph) terminals(uint32) (int, int, bool)  { return g.Graph.Terminals() }

func (g *givenGraph) vertexColumn(at uint32, field int) (column, int) {
	return &g.Attributes.Vertex[field], int(at)
}

func (g *givenGraph) edgeColumn(from, to uint32, field int) (column, int) {
	index, _ := g.Graph.EdgeIndex(int(from), int(to))
	return &g.Attributes.Edge[field], index
}

func (r *running) declared() *Traits                    { return r.traits }
func (r *running) selfLoop(at uint32) (float64, bool)   { return r.Graph.Block(at).SelfLoop(at) }
func (r *running) side(at uint32) int                   { return r.Graph.Block(at).Side(at) }
func (r *running) terminals(at uint32) (int, int, bool) { return r.Graph.Terminals(at) }

func (r *running) vertexColumn(at uint32, field int) (column, int) {
	block := r.Graph.Block(at)
	return &block.VertexColumns[field], int(at - block.First)
}

func (r *running) edgeColumn(from, to uint32, field int) (column, int) {
	arcs := r.Graph.Arcs(from)
	return &arcs.EdgeColumns()[field], arcs.Slot(slices.Index(arcs.Targets, to), blocks.Out)
}

// schemas returns what the traits declare. Either may be empty.
func (t *Traits) schemas() (ofVertices, ofEdges *schema) {
	ofVertices = &schema{}
	ofEdges = &schema{}
	if t.VertexAttributes != nil {
		ofVertices = t.VertexAttributes.vertexSchema()
	}
	if t.EdgeAttributes != nil {
		ofEdges = t.EdgeAttributes.edgeSchema()
	}
	return ofVertices, ofEdges
}

// attributesIn finds the declared attributes in a graph, or names one that is missing or mistyped.
func (t *Traits) attributesIn(g *graphs.Graph) (found blocks.Attributes, err error) {
	ofVertices, ofEdges := t.schemas()
	found.Vertex, err = ofVertices.resolve(vertexOwners(g))
	if err != nil {
		return found, err
	}
	found.Edge, err = ofEdges.resolve(edgeOwners(g))
	return found, err
}
