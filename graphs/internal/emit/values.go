package emit

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// Kind mirrors graphs.ValueKind, and adds the kind that only attributes have.
type Kind int

// The kinds of value.
const (
	Text Kind = iota
	Integer
	Float
	Bool
	List // of numbers, spelt "[1, 2.5]"
)

// Column is a result or an attribute, by vertex or by edge index.
type Column struct {
	Name   string
	Kind   Kind
	Append func(dst []byte, i int) []byte
	// Has is nil for a result. Every vertex has one, and so has every edge for
	// which Append appends something.
	Has func(i int) bool
}

// Values mirrors graphs.Values, which documents it.
type Values struct {
	Column
	Concurrent bool
	Fields     []Column
}

// columns returns the fields, or else the whole value.
func (v *Values) columns() []Column {
	switch {
	case v == nil:
		return nil
	case len(v.Fields) > 0:
		return v.Fields
	}
	return []Column{v.Column}
}

// A value is known to be of its kind. Its text is valid until the next is asked for.
type value struct {
	kind   Kind
	text   string // for an Integer, in the form that every format accepts
	number float64
}

// value returns what a column has for a row, if anything. It fails the write
// if that would make the file invalid.
func (w *writer) value(c Column, r row) (value, bool) {
	if c.Has != nil && !c.Has(r.index) {
		return value{}, false
	}
	w.scratch = c.Append(w.scratch[:0], r.index)
	x := value{kind: c.Kind, text: names.View(w.scratch)}
	if c.Has == nil && r.isEdge && x.text == "" {
		return value{}, false
	}
	var err error
	if c.Kind == Integer || c.Kind == Float {
		x.number, err = strconv.ParseFloat(x.text, 64)
	}
	switch c.Kind {
	case Integer:
		digits := strings.TrimPrefix(x.text, "-")
		if err != nil || strings.Trim(digits, "0123456789") != "" || len(digits) > 1 && digits[0] == '0' {
			w.reject(r, x.text, "a plain integer")
		}
	case Float:
		if err != nil {
			w.reject(r, x.text, "a number")
		}
	case Bool:
		if x.text != "true" && x.text != "false" {
			w.reject(r, x.text, "true or false")
		}
	case Text:
		if c.Has == nil { // attributes were checked beforehand
			w.err = cmp.Or(w.err, w.format.checkText("value", x.text))
		}
	}
	return x, true
}

func (w *writer) reject(r row, text, wanted string) {
	owner := fmt.Sprintf("vertex %.60q", w.Name(r.from))
	if r.isEdge {
		owner = fmt.Sprintf("the edge from %.60q to %.60q", w.Name(r.from), w.Name(r.to))
	}
	w.err = cmp.Or(w.err, fmt.Errorf("the value %.60q of %s is not %s", text, owner, wanted))
}

// eachValue calls put for each of the columns in which a row has a value.
func (w *writer) eachValue(columns []Column, r row, put func(place int, x value)) {
	for place, c := range columns {
		if x, ok := w.value(c, r); ok {
			put(place, x)
		}
	}
}

// items returns the numbers of a List.
func (x value) items() []float64 {
	var items []float64
	for item := range strings.FieldsFuncSeq(x.text, func(r rune) bool { return strings.ContainsRune("[, ]", r) }) {
		number, _ := strconv.ParseFloat(item, 64)
		items = append(items, number)
	}
	return items
}

// A notation is how one format writes each kind of value.
type notation struct {
	text  func(*writer, string)
	float func(*writer, float64)
}

func (w *writer) putValue(x value, n notation) {
	switch x.kind {
	case Text, List:
		n.text(w, x.text)
	case Float:
		n.float(w, x.number)
	default:
		w.put(x.text)
	}
}
