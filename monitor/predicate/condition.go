package predicate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// Variable names a key of the store or, if Vertex is set, a vertex's value.
type Variable struct {
	Name   string `json:"name"`
	Vertex bool   `json:"vertex,omitempty"`
}

// Op is a comparison.
type Op string

// The comparisons. Equal and NotEqual compare numbers as numbers and anything
// else as text. The others hold only for numbers.
const (
	Equal          Op = "=="
	NotEqual       Op = "!="
	Less           Op = "<"
	LessOrEqual    Op = "<="
	Greater        Op = ">"
	GreaterOrEqual Op = ">="
)

// Condition compares a variable with a constant. A variable that was never
// written holds the empty text.
type Condition struct {
	Variable
	Op    Op     `json:"op,omitempty"` // empty means Equal
	Value string `json:"value"`
	// View is an optional label. Conditions of a clause that share one are
	// read at the same replica.
	View string `json:"view,omitempty"`
}

// Holds reports whether the condition is true of a variable with this value.
func (c Condition) Holds(value string) bool {
	order, numeric := compareNumbers(value, c.Value)
	switch c.Op {
	case Less:
		return numeric && order < 0
	case LessOrEqual:
		return numeric && order <= 0
	case Greater:
		return numeric && order > 0
	case GreaterOrEqual:
		return numeric && order >= 0
	}
	equal := value == c.Value || numeric && order == 0
	return equal == c.isEquality()
}

func (c Condition) isEquality() bool { return c.Op == Equal || c.Op == "" }

func (c Condition) validate() error {
	if c.Name == "" {
		return errors.New("a variable has no name")
	}
	if err := cmp.Or(checkText("name", c.Name), checkText("value", c.Value), checkText("view", c.View)); err != nil {
		return err
	}
	switch c.Op {
	case "", Equal, NotEqual:
		return nil
	case Less, LessOrEqual, Greater, GreaterOrEqual:
		if _, ok := parseNumber(c.Value); !ok {
			return fmt.Errorf("%s %s %q: %s needs a number", c.Name, c.Op, c.Value, c.Op)
		}
		return nil
	}
	return fmt.Errorf("%s: unknown comparison %q; use ==, !=, <, <=, > or >=", c.Name, c.Op)
}

func compareNumbers(a, b string) (order int, numeric bool) {
	y, ok := parseNumber(b)
	if !ok {
		return 0, false
	}
	x, ok := parseNumber(a)
	if !ok {
		return 0, false
	}
	// Large integers that differ can round to one float.
	if x == y && math.Abs(x) >= 1<<53 {
		var i, j big.Int
		if _, ok := i.SetString(a, 10); ok {
			if _, ok := j.SetString(b, 10); ok {
				return i.Cmp(&j), true
			}
		}
	}
	return cmp.Compare(x, y), true
}

func parseNumber(text string) (float64, bool) {
	// A failed parse allocates, and most values that are not numbers are words.
	if text == "" || text[0] > '9' {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil
}
