package attr

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// MaxColumns is the most attributes that vertices, or edges, may have.
const MaxColumns = 4096

// A Hint is what a file says of a value's type.
type Hint int

// The hints.
const (
	Untyped Hint = iota // the text alone tells
	Quoted              // it is text, whatever it looks like
	Real                // it is a number with a fraction, though it may look whole
	Nested              // it is a JSON array or object
	Truth               // it is a boolean, though it may be 0 or 1
)

// Collector gathers the attributes of vertices, or of edges, as text. Their
// kinds are settled at the end, when every value is known.
type Collector struct {
	// Keep says which attributes to store. The others are only listed. Nil keeps all.
	Keep func(name string) bool
	// Number reads the file's own way of writing numbers. It may be nil.
	Number func(text string) (float64, bool)

	overflowed bool
	notes      []string
	byName     map[string]*Field
	fields     []*Field
}

// Field is one attribute that is being collected.
type Field struct {
	Name string
	// Numeric says that its first value is a number.
	Numeric bool

	seen   bool
	values *Column // nil unless it is kept
	hints  [Truth + 1]bool
}

// Field returns the attribute of a name, which it copies if it is new.
func (c *Collector) Field(name string) *Field {
	if field := c.byName[name]; field != nil {
		return field
	}
	if len(c.fields) == MaxColumns {
		c.overflowed = true
		return &Field{}
	}
	field := &Field{Name: strings.Clone(name)}
	if c.Keep == nil || c.Keep(name) {
		field.values = &Column{Name: field.Name, Kind: Text}
	}
	if c.byName == nil {
		c.byName = map[string]*Field{}
	}
	c.byName[field.Name] = field
	c.fields = append(c.fields, field)
	return field
}

// Kept reports whether the values are stored.
func (f *Field) Kept() bool { return f.values != nil }

// Set gives a row its value. Rows come in order, and a row's first value stands.
func (f *Field) Set(row int, text string, hint Hint) {
	if !f.seen && !isMissing(text) {
		f.seen = true
		f.Numeric = IsNumber(strings.Replace(text, ",", ".", 1))
	}
	c := f.values
	if c == nil || c.count > 0 && c.rowAt(c.count-1) >= row {
		return
	}
	f.hints[hint] = true
	c.AppendText(row, text)
}

// Fields returns the attributes, kept or not.
func (c *Collector) Fields() []*Field {
	return c.fields
}

// Drop forgets an attribute.
func (c *Collector) Drop(name string) {
	delete(c.byName, name)
	c.fields = slices.DeleteFunc(c.fields, func(f *Field) bool { return f.Name == name })
}

// Views returns the attributes that were kept, each of the narrowest kind that
// holds all its values. The arguments are the fields of each View.
func (c *Collector) Views(length int, rows []uint32) []View {
	var views []View
	for _, field := range c.fields {
		if field.Kept() && field.values.count > 0 {
			views = append(views, View{Column: c.settle(field), Len: length, Rows: rows})
		}
	}
	return views
}

// Notes returns what the user should know, once Views has been called.
func (c *Collector) Notes() []string {
	if c.overflowed {
		return append(c.notes, fmt.Sprintf("only the first %d attributes were read, which is the limit", MaxColumns))
	}
	return c.notes
}

// Empty reports whether no value was stored.
func (c *Collector) Empty() bool {
	for _, field := range c.fields {
		if field.Kept() && field.values.count > 0 {
			return false
		}
	}
	return true
}

func (c *Collector) settle(field *Field) *Column {
	kinds := []Kind{Number, Bool, List}
	switch {
	case field.hints[Quoted]:
		// Formats that have no type for lists hold them as text.
		if lists, _ := field.values.Convert(List); lists != nil && lists.count == field.values.count {
			return lists
		}
		return field.values
	case field.hints[Truth]:
		kinds = []Kind{Bool}
	}
	number := func(text string) (float64, bool) {
		switch {
		case isCode(text) && !field.hints[Real]:
			return 0, false
		case c.Number != nil:
			return c.Number(text)
		}
		return parseNumber(text)
	}
	for _, kind := range kinds {
		if column, _ := field.values.convert(kind, number); column != nil {
			column.Whole = column.Whole && !field.hints[Real]
			return column
		}
	}
	c.noteMisfit(field.values, number)
	return field.values
}

// noteMisfit tells of a column that is text only for a few of its values.
func (c *Collector) noteMisfit(column *Column, number func(string) (float64, bool)) {
	const numbersPerMisfit = 3
	var misfits, numbers int
	first := ""
	for place := range column.count {
		text := strings.TrimSpace(column.textAt(place))
		if _, ok := number(text); ok {
			numbers++
		} else if !isMissing(text) && !isCode(text) {
			misfits++
			first = cmp.Or(first, text)
		}
	}
	if misfits > 0 && numbers >= numbersPerMisfit*misfits {
		c.notes = append(c.notes, fmt.Sprintf("the attribute %.60q holds mostly numbers, but is text because of values such as %.60q", column.Name, first))
	}
}
