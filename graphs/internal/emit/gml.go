package emit

import (
	"bytes"
	"math"
	"regexp"
	"slices"
)

func writeGML(w *writer) {
	w.putEither(w.Directed(), "graph [\n  directed 1\n", "graph [\n  directed 0\n")
	for v := range w.vertices() {
		w.put("  node [\n    id ")
		w.putInt(v)
		w.put("\n    label ")
		w.putGMLString(w.Name(v))
		w.putGMLPairs(w.vertexColumns, vertexRow(v))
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
		w.putGMLPairs(w.edgeColumns, e)
		w.put("\n  ]\n")
	}
	w.put("]\n")
}

// putGMLPairs repeats the key for each item of a list, and marks a list of one, as networkx does.
func (w *writer) putGMLPairs(columns []Column, r row) {
	w.eachValue(columns, r, func(place int, x value) {
		key := "\n    " + columns[place].Name + " "
		if x.kind != List || x.text == "[]" {
			w.put(key)
			w.putGMLValue(x)
			return
		}
		items := x.items()
		w.putEither(len(items) == 1, key+`"_networkx_list_start"`, "")
		for _, item := range items {
			w.put(key)
			w.putGMLReal(item)
		}
	})
}

var (
	notInGMLKey = regexp.MustCompile(`[^A-Za-z0-9_]`)
	gmlKeyStart = regexp.MustCompile(`^[A-Za-z]`)
)

// gmlKey returns the nearest name that GML can spell.
func gmlKey(name string) string {
	key := notInGMLKey.ReplaceAllString(name, "_")
	if !gmlKeyStart.MatchString(key) {
		return "a" + key
	}
	return key
}

// putGMLValue quotes an integer beyond GML's 32 bits, as networkx does.
func (w *writer) putGMLValue(x value) {
	switch kind := x.kind; {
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
