package blocks

import (
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Column holds one attribute for a block's vertices, or for its arcs.
type Column struct {
	name    string
	kind    graphs.AttributeKind
	present []byte    // 1 or 0 for each value
	numbers []float64 // one to a value, or the lists end to end
	text    []byte
	starts  []uint32 // of each text or list, with one more for the end
}

// absent stands for an attribute's index where there is no such edge.
const absent = -1

// attribute is a graph's, or a Column.
type attribute interface {
	Has(i int) bool
	Number(i int) float64
	Text(i int) string
	List(i int) []float64
}

func cutColumn(name string, kind graphs.AttributeKind, a attribute, indices []int) Column {
	c := Column{name: name, kind: kind, present: make([]byte, len(indices)), starts: []uint32{0}}
	for at, index := range indices {
		has := index != absent && a.Has(index)
		if has {
			c.present[at] = 1
		}
		switch {
		case c.kind == graphs.TextAttribute && has:
			c.text = append(c.text, a.Text(index)...)
		case c.kind == graphs.ListAttribute && has:
			c.numbers = append(c.numbers, a.List(index)...)
		case has:
			c.numbers = append(c.numbers, a.Number(index))
		case !c.spans():
			c.numbers = append(c.numbers, 0)
		}
		if c.spans() {
			c.starts = append(c.starts, uint32(len(c.text)+len(c.numbers)))
		}
	}
	return c
}

// pick returns a column of some of c's values.
func (c *Column) pick(indices []int) Column { return cutColumn(c.name, c.kind, c, indices) }

// spans reports whether values differ in length.
func (c *Column) spans() bool {
	return c.kind == graphs.TextAttribute || c.kind == graphs.ListAttribute
}

// Has reports whether there is a value at i.
func (c *Column) Has(i int) bool { return c.present[i] != 0 }

// Number returns a number, or a boolean as 0 or 1.
func (c *Column) Number(i int) float64 { return c.numbers[i] }

// Text returns a text.
func (c *Column) Text(i int) string { return string(c.text[c.starts[i]:c.starts[i+1]]) }

// List returns a list, which must not be changed.
func (c *Column) List(i int) []float64 { return slices.Clip(c.numbers[c.starts[i]:c.starts[i+1]]) }

func (c *Column) size() int { return len(c.present) + 8*len(c.numbers) + len(c.text) + 4*len(c.starts) }

func appendColumn(dst []byte, c Column) []byte {
	dst = codec.AppendBytes(dst, c.name)
	dst = codec.AppendUint(dst, c.kind)
	dst = codec.AppendBytes(dst, c.present)
	dst = codec.AppendArray(dst, c.numbers)
	dst = codec.AppendBytes(dst, c.text)
	return codec.AppendDeltas(dst, c.starts[1:])
}

func readColumn(r *codec.Reader) Column {
	return Column{
		name:    r.Text(),
		kind:    graphs.AttributeKind(r.Below(uint64(graphs.ListAttribute) + 1)),
		present: r.Bytes(),
		numbers: codec.Array[float64](r),
		text:    r.Bytes(),
		starts:  slices.Insert(r.Deltas(), 0, 0),
	}
}

// holds reports whether c has a sound place for each of so many values.
func (c *Column) holds(values int) bool {
	content := len(c.numbers)
	if c.kind == graphs.TextAttribute {
		content = len(c.text)
	}
	if !c.spans() {
		return len(c.present) == values && content == values
	}
	return len(c.present) == values && len(c.starts) == values+1 && slices.IsSorted(c.starts) && int(c.starts[values]) == content
}

// A place is where one value of a whole attribute is stored.
type place struct {
	block *Block // nil if nowhere
	at    int
}

// joinColumn is the inverse of cutColumn, over all the blocks.
func joinColumn(like *Column, places []place, columnOf func(*Block) *Column) graphs.Attribute {
	switch like.kind {
	case graphs.TextAttribute:
		return gather(like.name, places, columnOf, (*Column).Text)
	case graphs.ListAttribute:
		return gather(like.name, places, columnOf, (*Column).List)
	case graphs.BoolAttribute:
		return gather(like.name, places, columnOf, func(c *Column, i int) bool { return c.Number(i) != 0 })
	}
	return gather(like.name, places, columnOf, (*Column).Number)
}

func gather[T float64 | string | bool | []float64](name string, places []place, columnOf func(*Block) *Column, read func(*Column, int) T) graphs.Attribute {
	values := make([]T, len(places))
	missing := make([]bool, len(places))
	for i, p := range places {
		missing[i] = p.block == nil || !columnOf(p.block).Has(p.at)
		if !missing[i] {
			values[i] = read(columnOf(p.block), p.at)
		}
	}
	return graphs.NewAttribute(name, values, missing)
}
