package emit

import "strings"

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

var xmlTypes = [...]string{Text: "string", Integer: "long", Float: "double", Bool: "boolean"}

func writeGraphML(w *writer) {
	w.put(xmlDeclaration + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	if w.values != nil {
		w.put(`  <key id="value" for="node" attr.name="value" attr.type="` + xmlTypes[w.values.Kind] + "\"/>\n")
	}
	w.putEither(w.Weighted(), `  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>`+"\n", "")
	w.putEither(w.Directed(), "  <graph edgedefault=\"directed\">\n", "  <graph edgedefault=\"undirected\">\n")
	for v := range w.vertices() {
		w.put(`    <node id="`)
		w.putXML(w.Name(v))
		if w.values != nil {
			w.put(`"><data key="value">`)
			w.putValue(v, notation{(*writer).putXML, (*writer).putFloat})
		}
		w.putEither(w.values != nil, "</data></node>\n", "\"/>\n")
	}
	for e := range w.edges() {
		w.put(`    <edge source="`)
		w.putXML(w.Name(e.from))
		w.put(`" target="`)
		w.putXML(w.Name(e.to))
		if w.Weighted() {
			w.put(`"><data key="weight">`)
			w.putFloat(e.weight)
		}
		w.putEither(w.Weighted(), "</data></edge>\n", "\"/>\n")
	}
	w.put("  </graph>\n</graphml>\n")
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
