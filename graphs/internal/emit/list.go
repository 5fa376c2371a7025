package emit

import (
	"strings"
	"unicode"
)

func writeEdgeList(w *writer) {
	for e := range w.edges() {
		w.put(w.Name(e.from))
		w.put(" ")
		w.put(w.Name(e.to))
		if w.Weighted() {
			w.put(" ")
			w.putFloat(e.weight)
		}
		w.put("\n")
	}
}

func writeAdjacencyList(w *writer) {
	for v := range w.vertices() {
		w.put(w.Name(v))
		for _, u := range w.Out(v) {
			if w.Directed() || int(u) > v {
				w.put(" ")
				w.put(w.Name(int(u)))
			}
		}
		w.put("\n")
	}
}

// refuseInList guards formats that have no quoting.
func refuseInList(name string) string {
	switch {
	case strings.ContainsFunc(name, unicode.IsSpace):
		return "has white space"
	case strings.Contains(name, "#") || strings.HasPrefix(name, "%"):
		return "would start a comment"
	}
	return refuseInTable(name)
}
