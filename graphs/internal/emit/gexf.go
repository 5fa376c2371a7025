package emit

import "math"

func writeGEXF(w *writer) {
	w.put(xmlDeclaration + `<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">` + "\n")
	w.putEither(w.Directed(), "  <graph defaultedgetype=\"directed\">\n", "  <graph defaultedgetype=\"undirected\">\n")
	if w.values != nil {
		w.put(`    <attributes class="node"><attribute id="0" title="value" type="` + xmlTypes[w.values.Kind] + "\"/></attributes>\n")
	}
	w.put("    <nodes>\n")
	for v := range w.vertices() {
		w.put(`      <node id="`)
		w.putXML(w.Name(v))
		w.put(`" label="`)
		w.putXML(w.Name(v))
		if w.values != nil {
			w.put(`"><attvalues><attvalue for="0" value="`)
			w.putValue(v, notation{(*writer).putXML, (*writer).putSchemaDouble})
		}
		w.putEither(w.values != nil, "\"/></attvalues></node>\n", "\"/>\n")
	}
	w.put("    </nodes>\n    <edges>\n")
	id := 0
	for e := range w.edges() {
		w.put(`      <edge id="`)
		w.putInt(id)
		w.put(`" source="`)
		w.putXML(w.Name(e.from))
		w.put(`" target="`)
		w.putXML(w.Name(e.to))
		if w.Weighted() {
			w.put(`" weight="`)
			w.putSchemaDouble(e.weight)
		}
		w.put("\"/>\n")
		id++
	}
	w.put("    </edges>\n  </graph>\n</gexf>\n")
}

// putSchemaDouble spells infinity as XML Schema does. GraphML's types are Java's instead.
func (w *writer) putSchemaDouble(x float64) {
	if math.IsInf(x, 0) {
		w.putEither(x > 0, "INF", "-INF")
	} else {
		w.putFloat(x)
	}
}
