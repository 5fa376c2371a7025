package emit

import (
	"fmt"
	"math"
	"unicode/utf8"
)

var jsonNotation = notation{(*writer).putJSONString, (*writer).putJSONFloat}

func writeResultsJSON(w *writer) {
	w.put("{")
	for v := range w.vertices() {
		w.putEither(v == 0, "\n  ", ",\n  ")
		w.putJSONString(w.Name(v))
		w.put(": ")
		w.putValue(v, jsonNotation)
	}
	w.put("\n}\n")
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
		if w.values != nil {
			w.put(`, "value": `)
			w.putValue(v, jsonNotation)
		}
		w.put("}")
	}
	w.put("\n  ],\n  \"edges\": [")
	separator := "\n"
	for e := range w.edges() {
		w.put(separator)
		w.put(`    {"source": `)
		w.putJSONString(w.Name(e.from))
		w.put(`, "target": `)
		w.putJSONString(w.Name(e.to))
		if w.Weighted() {
			w.put(`, "weight": `)
			w.putJSONFloat(e.weight)
		}
		w.put("}")
		separator = ",\n"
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
