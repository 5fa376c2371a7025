package graphs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
)

// AttributeKind is the type of an attribute's values.
type AttributeKind int

// The kinds of attribute.
const (
	NumberAttribute = AttributeKind(attr.Number)
	TextAttribute   = AttributeKind(attr.Text)
	BoolAttribute   = AttributeKind(attr.Bool)
	ListAttribute   = AttributeKind(attr.List) // of numbers
)

func (k AttributeKind) String() string { return attr.Kind(k).String() }

// Attribute is a named, immutable column of values of one kind. A vertex
// attribute is indexed by vertex, and an edge attribute by [Graph.EdgeIndex].
// Where a value is missing, the methods return their zero value.
type Attribute struct{ view attr.View }

// NewAttribute returns an attribute with a copy of values. A value is missing
// if it is NaN, or if missing, which may be nil, is true at its index.
func NewAttribute[T float64 | string | bool | []float64](name string, values []T, missing []bool) Attribute {
	column := &attr.Column{Name: name}
	var set func(i int)
	switch values := any(values).(type) {
	case []float64:
		column.Kind = attr.Number
		set = func(i int) {
			if !math.IsNaN(values[i]) {
				column.AppendNumber(i, values[i])
			}
		}
	case []string:
		column.Kind = attr.Text
		set = func(i int) { column.AppendText(i, values[i]) }
	case []bool:
		column.Kind = attr.Bool
		set = func(i int) {
			if values[i] {
				column.AppendNumber(i, 1)
			} else {
				column.AppendNumber(i, 0)
			}
		}
	case [][]float64:
		column.Kind = attr.List
		set = func(i int) { column.AppendList(i, values[i]) }
	}
	for i := range values {
		if i >= len(missing) || !missing[i] {
			set(i)
		}
	}
	return Attribute{attr.View{Column: column, Len: len(values)}}
}

// Name returns the name of a.
func (a Attribute) Name() string { return a.view.Name }

// Kind returns the type of a's values.
func (a Attribute) Kind() AttributeKind { return AttributeKind(a.view.Kind) }

// Len returns the number of indices, with a value or without.
func (a Attribute) Len() int { return a.view.Len }

// Has reports whether index i has a value.
func (a Attribute) Has(i int) bool { return a.view.Has(i) }

// Number returns the value of a NumberAttribute.
func (a Attribute) Number(i int) float64 { return a.view.Number(i) }

// Bool returns the value of a BoolAttribute.
func (a Attribute) Bool(i int) bool { return a.view.Number(i) != 0 }

// List returns the value of a ListAttribute. Do not change it.
func (a Attribute) List(i int) []float64 { return a.view.List(i) }

// Text returns the value of a TextAttribute, and spells one of any other kind.
func (a Attribute) Text(i int) string { return a.view.Text(i) }

// As returns a with values of the given kind. Files often declare as text what
// is a number, as OSMnx does. The error quotes a value that does not fit.
func (a Attribute) As(kind AttributeKind) (Attribute, error) {
	column, misfit := a.view.Convert(attr.Kind(kind))
	if column == nil {
		return Attribute{}, fmt.Errorf("the attribute %q has the value %.60q, which is not a %s", a.Name(), misfit, kind)
	}
	a.view.Column = column
	return a, nil
}

// VertexAttributes returns the attributes of the vertices, in the file's order.
func (g *Graph) VertexAttributes() []Attribute { return attributesOf(g.vertexAttributes) }

// EdgeAttributes returns the attributes of the edges, but for their weight.
func (g *Graph) EdgeAttributes() []Attribute { return attributesOf(g.edgeAttributes) }

func attributesOf(views []attr.View) []Attribute {
	var list []Attribute
	for _, view := range views {
		list = append(list, Attribute{view})
	}
	return list
}

// VertexAttribute returns the attribute of a name. Letter case counts only
// where two names differ in nothing else.
func (g *Graph) VertexAttribute(name string) (Attribute, bool) {
	return findAttribute(g.vertexAttributes, name)
}

// EdgeAttribute is VertexAttribute for edges. It also finds the weights, as
// "weight" or under the name that the file gave them.
func (g *Graph) EdgeAttribute(name string) (Attribute, bool) {
	found, ok := findAttribute(g.edgeAttributes, name)
	namesWeight := strings.EqualFold(name, "weight") || name != "" && strings.EqualFold(name, g.source.Weight)
	if ok || !g.Weighted() || !namesWeight {
		return found, ok
	}
	column := &attr.Column{Name: name, Kind: attr.Number}
	for index := range g.NumEdgeIndices() {
		column.AppendNumber(index, g.out.Weight(index))
	}
	return Attribute{attr.View{Column: column, Len: g.NumEdgeIndices()}}, true
}

func findAttribute(views []attr.View, name string) (Attribute, bool) {
	at := slices.IndexFunc(views, func(v attr.View) bool { return v.Name == name })
	if at < 0 {
		at = slices.IndexFunc(views, func(v attr.View) bool { return strings.EqualFold(v.Name, name) })
	}
	if at < 0 {
		return Attribute{}, false
	}
	return Attribute{views[at]}, true
}

// WithVertexAttribute returns g with an attribute added, or put in the place
// of its namesake. The two graphs share all else.
func (g *Graph) WithVertexAttribute(a Attribute) (*Graph, error) {
	if a.view.Column == nil || a.Len() != g.NumVertices() {
		return nil, fmt.Errorf("the attribute has %d values, and the graph has %d vertices", a.Len(), g.NumVertices())
	}
	with := *g
	with.vertexAttributes = withView(g.vertexAttributes, a.view)
	return &with, nil
}

// WithEdgeAttribute is WithVertexAttribute for edges. An undirected edge takes
// its value from EdgeIndex(from, to), where from is its lesser end.
func (g *Graph) WithEdgeAttribute(a Attribute) (*Graph, error) {
	if a.view.Column == nil || a.Len() != g.NumEdgeIndices() {
		return nil, fmt.Errorf("the attribute has %d values, and the graph's NumEdgeIndices is %d", a.Len(), g.NumEdgeIndices())
	}
	view := a.view
	if !g.directed {
		lesser := make([]uint32, a.Len())
		for index, e := range g.indexedEdges() {
			back, _ := g.EdgeIndex(e.To, e.From)
			lesser[index] = uint32(index)
			lesser[back] = uint32(index)
		}
		view = attr.Select([]attr.View{view}, lesser)[0]
	}
	with := *g
	with.edgeAttributes = withView(g.edgeAttributes, view)
	return &with, nil
}

func withView(views []attr.View, view attr.View) []attr.View {
	views = slices.Clone(views)
	at := slices.IndexFunc(views, func(v attr.View) bool { return v.Name == view.Name })
	if at < 0 {
		return append(views, view)
	}
	views[at] = view
	return views
}
