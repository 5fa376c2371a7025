package framework

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/sanguine-graph/sanguine/graphs"
)

// A schema is a struct of attributes, taken apart.
type schema struct {
	fields []attributeField
	err    error
}

type attributeField struct {
	name     string // of the attribute
	offset   uintptr
	kind     reflect.Kind // of the field, or of what it points to
	optional bool
}

var attributeKinds = map[reflect.Kind]graphs.AttributeKind{
	reflect.Float64: graphs.NumberAttribute,
	reflect.Float32: graphs.NumberAttribute,
	reflect.Int:     graphs.NumberAttribute,
	reflect.Int64:   graphs.NumberAttribute,
	reflect.Int32:   graphs.NumberAttribute,
	reflect.Bool:    graphs.BoolAttribute,
	reflect.String:  graphs.TextAttribute,
	reflect.Slice:   graphs.ListAttribute,
}

func schemaOf[A any]() *schema {
	t := reflect.TypeFor[A]()
	if t.Kind() != reflect.Struct {
		return &schema{err: fmt.Errorf("%s is not a struct", t)}
	}
	s := &schema{}
	for field := range t.Fields() {
		tag := field.Tag.Get("attr")
		if tag == "-" {
			continue
		}
		f := attributeField{name: cmp.Or(tag, field.Name), offset: field.Offset}
		held := field.Type
		if held.Kind() == reflect.Pointer {
			f.optional = true
			held = held.Elem()
		}
		f.kind = held.Kind()
		_, known := attributeKinds[f.kind]
		switch {
		case !field.IsExported():
			s.err = fmt.Errorf("the field %s of %s must be exported, or tagged `attr:\"-\"`", field.Name, t)
		case !known || f.kind == reflect.Slice && held.Elem().Kind() != reflect.Float64:
			s.err = fmt.Errorf("the field %s of %s is a %s: use a float, an int, a bool, a string or a []float64", field.Name, t, field.Type)
		case slices.ContainsFunc(s.names(), func(name string) bool { return strings.EqualFold(name, f.name) }):
			s.err = fmt.Errorf("two fields of %s take the attribute %q", t, f.name)
		}
		s.fields = append(s.fields, f)
	}
	return s
}

func (s *schema) names() (names []string) {
	for _, f := range s.fields {
		names = append(names, f.name)
	}
	return names
}

// layout is empty without fields, so that it leaves other programs' versions alone.
func (s *schema) layout(mark string) (layout string) {
	for _, f := range s.fields {
		layout += fmt.Sprintf("%s%q:%s:%t", mark, f.name, f.kind, f.optional)
	}
	return layout
}

// column is an attribute of the user's graph, or its part in a block.
type column interface {
	Has(i int) bool
	Number(i int) float64
	Text(i int) string
	List(i int) []float64
}

// fill sets the field of a struct. It avoids reflection, since updates call it for each edge.
func (f *attributeField) fill(record unsafe.Pointer, from column, i int) {
	if f.optional && !from.Has(i) {
		return
	}
	switch f.kind {
	case reflect.Float64:
		setField(f, record, from.Number(i))
	case reflect.Float32:
		setField(f, record, float32(from.Number(i)))
	case reflect.Int:
		setField(f, record, int(from.Number(i)))
	case reflect.Int64:
		setField(f, record, int64(from.Number(i)))
	case reflect.Int32:
		setField(f, record, int32(from.Number(i)))
	case reflect.Bool:
		setField(f, record, from.Number(i) != 0)
	case reflect.String:
		setField(f, record, from.Text(i))
	default:
		setField(f, record, slices.Clone(from.List(i))) // the program may keep it and change it
	}
}

func setField[T any](f *attributeField, record unsafe.Pointer, value T) {
	field := unsafe.Add(record, f.offset)
	if f.optional {
		*(**T)(field) = new(value)
	} else {
		*(*T)(field) = value
	}
}

// holds reports whether the field can hold a number exactly, if it is an integer.
func (f *attributeField) holds(x float64) bool {
	switch f.kind {
	case reflect.Int32:
		return x == math.Trunc(x) && x >= math.MinInt32 && x <= math.MaxInt32
	case reflect.Int, reflect.Int64:
		const exact = 1 << 53
		return x == math.Trunc(x) && math.Abs(x) <= exact
	}
	return true
}

// owners are a graph's vertices, or its edges, as far as attributes go.
type owners struct {
	noun, advice string
	length       int
	find         func(name string) (graphs.Attribute, bool)
	listed       []string
	// indices yields the index of each, with the edge that it is, or the vertex as From.
	indices iter.Seq2[int, graphs.Edge]
	spell   func(graphs.Edge) string
}

func vertexOwners(g *graphs.Graph) owners {
	return owners{
		noun: "vertex", advice: "; --vertex-table joins a table of them",
		length: g.NumVertices(), find: g.VertexAttribute, listed: namesOf(g.Source().VertexAttributes, g.VertexAttributes()),
		indices: func(yield func(int, graphs.Edge) bool) {
			for v := 0; v < g.NumVertices() && yield(v, graphs.Edge{From: v}); {
				v++
			}
		},
		spell: func(e graphs.Edge) string { return fmt.Sprintf("vertex %q", g.Name(e.From)) },
	}
}

func edgeOwners(g *graphs.Graph) owners {
	return owners{
		noun:   "edge",
		length: g.NumEdgeIndices(), find: g.EdgeAttribute, listed: namesOf(g.Source().EdgeAttributes, g.EdgeAttributes()),
		indices: func(yield func(int, graphs.Edge) bool) {
			for e := range g.Edges() {
				if index, _ := g.EdgeIndex(e.From, e.To); !yield(index, e) {
					return
				}
			}
		},
		spell: func(e graphs.Edge) string { return fmt.Sprintf("the edge from %q to %q", g.Name(e.From), g.Name(e.To)) },
	}
}

func namesOf(inFile []string, kept []graphs.Attribute) []string {
	for _, a := range kept {
		if !slices.Contains(inFile, a.Name()) {
			inFile = append(inFile, a.Name())
		}
	}
	return inFile
}

// resolve returns an attribute of the right kind for each field.
func (s *schema) resolve(o owners) (resolved []graphs.Attribute, err error) {
	for _, f := range s.fields {
		a, found := o.find(f.name)
		if !found && !f.optional {
			return nil, fmt.Errorf("the program needs the %s attribute %q, and the graph has %s%s", o.noun, f.name, spellNames(o.listed), o.advice)
		}
		if !found {
			a = graphs.NewAttribute(f.name, slices.Repeat([]float64{math.NaN()}, o.length), nil)
		}
		a, err = a.As(attributeKinds[f.kind])
		if err != nil {
			return nil, fmt.Errorf("the program cannot use a %s attribute: %w", o.noun, err)
		}
		for i, owner := range o.indices {
			switch {
			case !a.Has(i) && !f.optional:
				return nil, fmt.Errorf("the program needs the attribute %q, and %s has no value for it", a.Name(), o.spell(owner))
			case !f.holds(a.Number(i)):
				return nil, fmt.Errorf("the program needs the attribute %q as an %s, and %s has %s", a.Name(), f.kind, o.spell(owner), a.Text(i))
			}
		}
		resolved = append(resolved, a)
	}
	return resolved, nil
}

func spellNames(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return fmt.Sprintf("only %.300q", strings.Join(names, ", "))
}
