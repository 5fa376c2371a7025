package emit

import "strings"

func writePajek(w *writer) {
	w.put("*Vertices ")
	w.putInt(w.NumVertices())
	w.put("\n")
	for v := range w.vertices() {
		w.putInt(v + 1)
		w.put(` "`)
		w.put(w.Name(v))
		w.put("\"\n")
	}
	w.putEither(w.Directed(), "*Arcs\n", "*Edges\n")
	for e := range w.edges() {
		w.putNumberedEdge(e.from+1, e.to+1, e.weight, w.Weighted())
	}
}

// refuseInPajek guards a format that has quotes but no escapes that its readers agree on.
func refuseInPajek(name string) string {
	if strings.ContainsAny(name, "\"\\\n") {
		return "has a quote, a backslash or a line break"
	}
	return refuseInTable(name)
}
