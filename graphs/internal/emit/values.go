package emit

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// Kind mirrors graphs.ValueKind.
type Kind int

// The kinds of value.
const (
	Text Kind = iota
	Integer
	Float
	Bool
)

// Values mirrors graphs.Values, which documents it.
type Values struct {
	Kind   Kind
	Append func(dst []byte, v int) []byte
}

// A value is a vertex's result, known to be of its kind.
type value struct {
	text   string // for an Integer, in the form that every format accepts
	number float64
}

// value fails the write if v's value would make the file invalid.
func (w *writer) value(v int) value {
	w.scratch = w.values.Append(w.scratch[:0], v)
	text := string(w.scratch)
	number, err := strconv.ParseFloat(text, 64)
	switch w.values.Kind {
	case Integer:
		digits := strings.TrimPrefix(text, "-")
		if err != nil || strings.Trim(digits, "0123456789") != "" || len(digits) > 1 && digits[0] == '0' {
			w.reject(v, text, "a plain integer")
		}
	case Float:
		if err != nil {
			w.reject(v, text, "a number")
		}
	case Bool:
		if text != "true" && text != "false" {
			w.reject(v, text, "true or false")
		}
	case Text:
		w.err = cmp.Or(w.err, w.format.checkText("value", text))
	}
	return value{text, number}
}

func (w *writer) reject(v int, text, wanted string) {
	w.err = cmp.Or(w.err, fmt.Errorf("the value %.60q of vertex %.60q is not %s", text, w.Name(v), wanted))
}

// A notation is how one format writes each kind of value.
type notation struct {
	text  func(*writer, string)
	float func(*writer, float64)
}

func (w *writer) putValue(v int, n notation) {
	switch x := w.value(v); w.values.Kind {
	case Text:
		n.text(w, x.text)
	case Float:
		n.float(w, x.number)
	default:
		w.put(x.text)
	}
}
