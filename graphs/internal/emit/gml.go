package emit

import (
	"bytes"
	"math"
	"slices"
)

func writeGML(w *writer) {
	w.putEither(w.Directed(), "graph [\n  directed 1\n", "graph [\n  directed 0\n")
	for v := range w.vertices() {
		w.put("  node [\n    id ")
		w.putInt(v)
		w.put("\n    label ")
		w.putGMLString(w.Name(v))
		if w.values != nil {
			w.put("\n    value ")
			w.putGMLValue(w.value(v))
		}
		w.put("\n  ]\n")
	}
	for e := range w.edges() {
		w.put("  edge [\n    source ")
		w.putInt(e.from)
		w.put("\n    target ")
		w.putInt(e.to)
		if w.Weighted() {
			w.put("\n    weight ")
			w.putGMLReal(e.weight)
		}
		w.put("\n  ]\n")
	}
	w.put("]\n")
}

// putGMLValue quotes an integer beyond GML's 32 bits, as networkx does.
func (w *writer) putGMLValue(x value) {
	switch kind := w.values.Kind; {
	case kind == Float:
		w.putGMLReal(x.number)
	case kind == Bool:
		w.putEither(x.text == "true", "1", "0")
	case kind == Integer && x.number >= math.MinInt32 && x.number <= math.MaxInt32:
		w.put(x.text)
	default:
		w.putGMLString(x.text)
	}
}

// putGMLString writes printable ASCII, and numeric entities for the rest.
func (w *writer) putGMLString(text string) {
	w.put(`"`)
	for _, r := range text {
		if r < ' ' || r > '~' || r == '"' || r == '&' {
			w.put("&#")
			w.putInt(int(r))
			w.put(";")
		} else {
			w.buf = append(w.buf, byte(r))
		}
	}
	w.put(`"`)
}

// putGMLReal always writes a decimal point, which is what marks a real.
func (w *writer) putGMLReal(x float64) {
	switch {
	case math.IsNaN(x):
		w.put("NAN")
	case math.IsInf(x, 0):
		w.putEither(x > 0, "+INF", "-INF")
	default:
		start := len(w.buf)
		w.putFloat(x)
		if mantissa, _, _ := bytes.Cut(w.buf[start:], []byte("e")); !bytes.ContainsRune(mantissa, '.') {
			w.buf = slices.Insert(w.buf, start+len(mantissa), '.', '0')
		}
	}
}
