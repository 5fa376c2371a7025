package emit

import (
	"strings"
	"unicode"
)

// writeEdgeList puts an edge's result, if there are any, in the place of its weight.
func writeEdgeList(w *writer) {
	s := w.sheet()
	w.inParallel(func(w *writer) {
		for e := range w.rows(s) {
			w.put(w.Name(e.from))
			w.put(" ")
			w.put(w.Name(e.to))
			if s.weighted {
				w.put(" ")
				w.putFloat(e.weight)
			} else if w.EdgeValues != nil {
				x, _ := w.value(w.EdgeValues.Column, e)
				w.put(" ")
				w.put(x.text)
			}
			w.put("\n")
		}
	})
}

func writeAdjacencyList(w *writer) {
	for v := range w.vertices() {
		w.put(w.Name(v))
		if _, hasLoop := w.SelfLoop(v); hasLoop {
			w.put(" ")
			w.put(w.Name(v))
		}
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
	case strings.HasPrefix(name, `"`) || strings.HasPrefix(name, "\ufeff"):
		return "starts with a quote or a byte-order mark"
	case strings.Contains(name, "{") || strings.HasPrefix(name, "(") && strings.HasSuffix(name, ","):
		return "would start a Python dict or tuple"
	}
	return refuseInTable(name)
}

func reviewSeparators(g Graph) ([]string, error) {
	separates := func(name string) bool { return strings.ContainsAny(name, ",;|") || strings.Trim(name, "-<>=:~") == "" }
	return noteFirstName(g, separates, "names such as %.60q hold what looks like a separator, so read the file with --delimiter space"), nil
}
