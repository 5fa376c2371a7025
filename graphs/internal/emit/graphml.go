package emit

import (
	"strconv"
	"strings"
)

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// Neither format has a type for lists that networkx reads, so those are text.
var xmlTypes = [...]string{Text: "string", Integer: "long", Float: "double", Bool: "boolean", List: "string"}

func writeGraphML(w *writer) {
	w.put(xmlDeclaration + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	vertexKeys := w.putGraphMLKeys("node", w.vertexColumns)
	w.putEither(w.Weighted(), `  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>`+"\n", "")
	edgeKeys := w.putGraphMLKeys("edge", w.edgeColumns)
	w.putEither(w.Directed(), "  <graph edgedefault=\"directed\">\n", "  <graph edgedefault=\"undirected\">\n")
	for v := range w.vertices() {
		w.put(`    <node id="`)
		w.putXML(w.Name(v))
		w.put(`">`)
		start := len(w.buf)
		w.putGraphMLData(w.vertexColumns, vertexKeys, vertexRow(v))
		w.closeElement(start, "</node>\n")
	}
	for e := range w.edges() {
		w.put(`    <edge source="`)
		w.putXML(w.Name(e.from))
		w.put(`" target="`)
		w.putXML(w.Name(e.to))
		w.put(`">`)
		start := len(w.buf)
		if w.Weighted() {
			w.put(`<data key="weight">`)
			w.putFloat(e.weight)
			w.put("</data>")
		}
		w.putGraphMLData(w.edgeColumns, edgeKeys, e)
		w.closeElement(start, "</edge>\n")
	}
	w.put("  </graph>\n</graphml>\n")
}

// putGraphMLKeys declares the columns, and returns their ids.
func (w *writer) putGraphMLKeys(domain string, columns []Column) (ids []string) {
	for i, c := range columns {
		id := domain[:1] + strconv.Itoa(i)
		if domain == "node" && c.Name == "value" {
			id = c.Name
		}
		ids = append(ids, id)
		w.put(`  <key id="` + id + `" for="` + domain + `" attr.name="`)
		w.putXML(c.Name)
		w.put(`" attr.type="` + xmlTypes[c.Kind] + "\"/>\n")
	}
	return ids
}

func (w *writer) putGraphMLData(columns []Column, ids []string, r row) {
	w.eachValue(columns, r, func(place int, x value) {
		w.put(`<data key="`)
		w.put(ids[place])
		w.put(`">`)
		w.putValue(x, notation{(*writer).putXML, (*writer).putFloat})
		w.put("</data>")
	})
}

// closeElement ends an element whose content began at start, in the short form if it has none.
func (w *writer) closeElement(start int, endTag string) {
	if len(w.buf) > start {
		w.put(endTag)
		return
	}
	w.buf = append(w.buf[:start-len(">")], "/>\n"...)
}

// Tabs and line ends are escaped because a parser turns them into spaces in an attribute.
var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

func (w *writer) putXML(text string) { w.put(xmlEscapes.Replace(text)) }

func refuseInXML(text string) string {
	for _, r := range text {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff {
			return "has a character that XML forbids"
		}
	}
	return refuseInvalidUTF8(text)
}
