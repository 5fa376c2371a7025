package emit

import "strings"

func writeDOT(w *writer) {
	w.putEither(w.Directed(), "digraph {\n", "graph {\n")
	for v := range w.vertices() {
		name := w.Name(v)
		w.put("  ")
		w.putDOTString(name)
		// Graphviz would draw these names as escapes, entities or anonymous nodes.
		if strings.ContainsAny(name, `\&%`) {
			w.put(" [label=")
			w.putDOTString(dotLabelEscapes.Replace(name))
			w.put("]")
		}
		w.putDOTAttributes(w.vertexColumns, vertexRow(v))
		w.put(";\n")
	}
	for e := range w.edges() {
		w.put("  ")
		w.putDOTString(w.Name(e.from))
		w.putEither(w.Directed(), " -> ", " -- ")
		w.putDOTString(w.Name(e.to))
		if w.Weighted() {
			w.put(` [weight="`)
			w.putFloat(e.weight)
			w.put(`"]`)
		}
		w.putDOTAttributes(w.edgeColumns, e)
		w.put(";\n")
	}
	w.put("}\n")
}

func (w *writer) putDOTAttributes(columns []Column, r row) {
	w.eachValue(columns, r, func(place int, x value) {
		w.put(" [")
		if name := columns[place].Name; name == "value" {
			w.put(name)
		} else {
			w.putDOTString(name)
		}
		w.put("=")
		w.putDOTString(x.text)
		w.put("]")
	})
}

var dotLabelEscapes = strings.NewReplacer(`\`, `\\`, "&", "&amp;")

func (w *writer) putDOTString(text string) {
	w.put(`"`)
	w.put(strings.ReplaceAll(text, `"`, `\"`))
	w.put(`"`)
}

// refuseInDOT guards against DOT's one gap: it cannot escape a backslash.
func refuseInDOT(text string) string {
	unpaired := strings.ReplaceAll(text, `\\`, "")
	switch {
	case strings.HasSuffix(unpaired, `\`) || strings.Contains(unpaired, `\"`) || strings.Contains(unpaired, "\\\n"):
		return "has a backslash before a quote, a line break or its end"
	case strings.Contains(text, "\x00"):
		return "has a null character"
	}
	return refuseInvalidUTF8(text)
}

func reviewAnonymous(g Graph) ([]string, error) {
	return noteFirstName(g, func(name string) bool { return strings.HasPrefix(name, "%") },
		"Graphviz renames vertices that start with %%, such as %.60q; their labels keep the names"), nil
}
