package emit

import (
	"math"
	"slices"
)

func writeGEXF(w *writer) {
	w.put(xmlDeclaration + `<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">` + "\n")
	w.putEither(w.Directed(), "  <graph defaultedgetype=\"directed\">\n", "  <graph defaultedgetype=\"undirected\">\n")
	isLabel := func(c Column) bool { return c.Name == "label" && c.Kind == Text }
	labels := slices.DeleteFunc(slices.Clone(w.vertexColumns), func(c Column) bool { return !isLabel(c) })
	columns := slices.DeleteFunc(slices.Clone(w.vertexColumns), isLabel)
	w.putGEXFAttributes("node", columns)
	w.putGEXFAttributes("edge", w.edgeColumns)
	w.put("    <nodes>\n")
	for v := range w.vertices() {
		label := w.Name(v)
		w.eachValue(labels, vertexRow(v), func(_ int, x value) { label = x.text })
		w.put(`      <node id="`)
		w.putXML(w.Name(v))
		w.put(`" label="`)
		w.putXML(label)
		w.putGEXFValues(columns, vertexRow(v), "</attvalues></node>\n")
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
		w.putGEXFValues(w.edgeColumns, e, "</attvalues></edge>\n")
		id++
	}
	w.put("    </edges>\n  </graph>\n</gexf>\n")
}

func (w *writer) putGEXFAttributes(class string, columns []Column) {
	if len(columns) == 0 {
		return
	}
	w.put(`    <attributes class="` + class + `">`)
	for i, c := range columns {
		w.put(`<attribute id="`)
		w.putInt(i)
		w.put(`" title="`)
		w.putXML(c.Name)
		w.put(`" type="` + xmlTypes[c.Kind] + `"/>`)
	}
	w.put("</attributes>\n")
}

// putGEXFValues ends the last XML attribute of an element, and then the element.
func (w *writer) putGEXFValues(columns []Column, r row, endTags string) {
	w.put(`">`)
	start := len(w.buf)
	w.eachValue(columns, r, func(place int, x value) {
		w.putEither(len(w.buf) == start, "<attvalues>", "")
		w.put(`<attvalue for="`)
		w.putInt(place)
		w.put(`" value="`)
		w.putValue(x, notation{(*writer).putXML, (*writer).putSchemaDouble})
		w.put(`"/>`)
	})
	w.closeElement(start, endTags)
}

// putSchemaDouble spells infinity as XML Schema does. GraphML's types are Java's instead.
func (w *writer) putSchemaDouble(x float64) {
	if math.IsInf(x, 0) {
		w.putEither(x > 0, "INF", "-INF")
	} else {
		w.putFloat(x)
	}
}
