package emit

import (
	"fmt"
	"math"
	"unicode/utf8"
)

func (w *writer) putJSONValue(x value) {
	if x.kind != List {
		w.putValue(x, notation{(*writer).putJSONString, (*writer).putJSONFloat})
		return
	}
	w.put("[")
	for i, item := range x.items() {
		w.putEither(i > 0, ", ", "")
		w.putJSONFloat(item)
	}
	w.put("]")
}

func (w *writer) putJSONMember(separator, key string, x value) {
	w.put(separator)
	w.putJSONString(key)
	w.put(": ")
	w.putJSONValue(x)
}

// putJSONMembers adds a row's values to an object. The first follows separator.
func (w *writer) putJSONMembers(separator string, columns []Column, r row) {
	w.eachValue(columns, r, func(place int, x value) {
		w.putJSONMember(separator, columns[place].Name, x)
		separator = ", "
	})
}

func (w *writer) putJSONRecord(s sheet, header []Column, r row) {
	w.put("{")
	separator := ""
	w.eachCell(s, r, func(place int, x value, present bool) {
		if present {
			w.putJSONMember(separator, header[place].Name, x)
		}
		separator = ", "
	})
	w.put("}")
}

func writeJSONLines(w *writer) {
	s := w.sheet()
	header := s.header()
	w.inParallel(func(w *writer) {
		for r := range w.rows(s) {
			w.putJSONRecord(s, header, r)
			w.put("\n")
		}
	})
}

// writeResultsJSON writes an object by vertex, or an array of edges.
func writeResultsJSON(w *writer) {
	s := w.sheet()
	header := s.header()
	w.putEither(s.ofEdges, "[", "{")
	separator := "\n  "
	for r := range w.rows(s) {
		w.put(separator)
		separator = ",\n  "
		switch {
		case s.ofEdges:
			w.putJSONRecord(s, header, r)
		case len(w.Values.Fields) > 0:
			w.putJSONString(w.Name(r.from))
			w.put(": {")
			w.putJSONMembers("", s.columns, r)
			w.put("}")
		default:
			x, _ := w.value(s.columns[0], r)
			w.putJSONMember("", w.Name(r.from), x)
		}
	}
	w.putEither(s.ofEdges, "\n]\n", "\n}\n")
}

// writeNodeLink lists edges under "edges", as networkx has since 3.6.
func writeNodeLink(w *writer) {
	w.put("{\n  \"directed\": ")
	w.putEither(w.Directed(), "true", "false")
	w.put(",\n  \"multigraph\": false,\n  \"graph\": {},\n  \"nodes\": [")
	for v := range w.vertices() {
		w.putEither(v == 0, "\n", ",\n")
		w.put(`    {"id": `)
		w.putJSONString(w.Name(v))
		w.putJSONMembers(", ", w.vertexColumns, vertexRow(v))
		w.put("}")
	}
	w.put("\n  ],\n  \"edges\": [")
	s := sheet{ofEdges: true, weighted: w.Weighted(), columns: w.edgeColumns}
	header := s.header()
	separator := "\n    "
	for e := range w.edges() {
		w.put(separator)
		w.putJSONRecord(s, header, e)
		separator = ",\n    "
	}
	w.put("\n  ]\n}\n")
}

func (w *writer) putJSONString(text string) {
	w.put(`"`)
	for i := range len(text) {
		switch c := text[i]; {
		case c == '"' || c == '\\':
			w.buf = append(w.buf, '\\', c)
		case c < ' ':
			w.buf = fmt.Appendf(w.buf, `\u%04x`, c)
		default:
			w.buf = append(w.buf, c)
		}
	}
	w.put(`"`)
}

// putJSONFloat quotes what JSON has no number for, in the spelling that
// Python's float and JavaScript's Number read.
func (w *writer) putJSONFloat(x float64) {
	special := math.IsInf(x, 0) || math.IsNaN(x)
	w.putEither(special, `"`, "")
	w.putFloat(x)
	w.putEither(special, `"`, "")
}

func refuseInvalidUTF8(text string) string {
	if !utf8.ValidString(text) {
		return "is not valid UTF-8"
	}
	return ""
}
