package attr

import (
	"math"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// Kind is the type of an attribute's values.
type Kind int

// The kinds of attribute.
const (
	Number Kind = iota
	Text
	Bool
	List
)

func (k Kind) String() string {
	return [...]string{Number: "number", Text: "text", Bool: "boolean", List: "list of numbers"}[k]
}

// Column holds the values of one attribute. A row without a value takes no
// room, so a file whose every edge has a key of its own stays small.
type Column struct {
	Name string
	Kind Kind
	// Whole says that the numbers are integers, and are written without a point.
	Whole bool

	count   int
	rows    []uint32  // the rows that have a value, ascending; nil if they are the first count
	numbers []float64 // one to a value, or the lists end to end
	text    []byte    // the texts end to end
	ends    []int     // of each text or list
}

// AppendNumber gives a value to a row after all others. A Bool is 0 or 1.
func (c *Column) AppendNumber(row int, x float64) {
	c.appendRow(row)
	c.numbers = append(c.numbers, x)
}

// AppendText is AppendNumber for Text.
func (c *Column) AppendText(row int, text string) {
	c.appendRow(row)
	c.text = append(c.text, text...)
	c.ends = append(c.ends, len(c.text))
}

// AppendList is AppendNumber for a List.
func (c *Column) AppendList(row int, list []float64) {
	c.appendRow(row)
	c.numbers = append(c.numbers, list...)
	c.ends = append(c.ends, len(c.numbers))
}

func (c *Column) appendRow(row int) {
	if c.rows == nil && row != c.count {
		c.rows = make([]uint32, c.count, c.count+1)
		for i := range c.rows {
			c.rows[i] = uint32(i)
		}
	}
	if c.rows != nil {
		c.rows = append(c.rows, uint32(row))
	}
	c.count++
}

// find returns the place of a row's value among the values.
func (c *Column) find(row uint32) (int, bool) {
	if c.rows == nil {
		return int(row), int64(row) < int64(c.count)
	}
	return slices.BinarySearch(c.rows, row)
}

func (c *Column) rowAt(place int) int {
	if c.rows == nil {
		return place
	}
	return int(c.rows[place])
}

func (c *Column) span(place int) (start, end int) {
	if place > 0 {
		start = c.ends[place-1]
	}
	return start, c.ends[place]
}

func (c *Column) listAt(place int) []float64 {
	start, end := c.span(place)
	return c.numbers[start:end:end]
}

// textAt spells a value of any kind.
func (c *Column) textAt(place int) string {
	switch c.Kind {
	case Number:
		return string(AppendFloat(nil, c.numbers[place]))
	case Bool:
		return strconv.FormatBool(c.numbers[place] != 0)
	case List:
		text := []byte{'['}
		for i, x := range c.listAt(place) {
			if i > 0 {
				text = append(text, ", "...)
			}
			text = AppendFloat(text, x)
		}
		return string(append(text, ']'))
	}
	start, end := c.span(place)
	return names.View(c.text[start:end])
}

// Numbers between these sizes are written without an exponent.
const (
	leastPlain = 1e-6
	mostPlain  = 1e18
)

// AppendFloat appends the shortest text that reads back as x.
func AppendFloat(dst []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsInf(x, 1):
		return append(dst, "Infinity"...)
	case math.IsInf(x, -1):
		return append(dst, "-Infinity"...)
	case size == 0 || size >= leastPlain && size < mostPlain:
		return strconv.AppendFloat(dst, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'e', -1, 64)
}
