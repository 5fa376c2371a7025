package parse

import (
	"cmp"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
)

type gexfReader struct {
	*xmlReader
	edgeType           string // the graph's default
	nodeKeys, edgeKeys xmlKeys
}

// gexf reads Gephi's own format. Vertices are named by id, as in networkx.
func (p *parser) gexf() error {
	g := &gexfReader{xmlReader: p.xmlReader()}
	return g.document("gexf", func(e element) {
		if e.Name.Local != "graph" {
			return
		}
		g.graphs++
		if g.graphs == 1 {
			g.edgeType = e.attribute("defaultedgetype")
			g.hasArcs = g.edgeType == "directed"
			g.children(g.readElement)
		}
	})
}

func (g *gexfReader) readElement(e element) {
	switch e.Name.Local {
	case "attributes":
		keys := &g.nodeKeys
		if e.attribute("class") == "edge" {
			keys = &g.edgeKeys
		}
		g.children(func(a element) {
			key := attribute{name: cmp.Or(a.attribute("title"), a.attribute("id")), hint: xmlHint(a.attribute("type"))}
			g.readDefault(&key)
			keys.declare(a.attribute("id"), key, true)
		})
	case "node":
		g.readNode(e)
	case "nodes", "edges":
		g.children(g.readElement)
	case "edge":
		g.readEdge(e)
	}
}

func (g *gexfReader) readNode(e element) {
	vertex := g.declareNode(e)
	var list []attribute
	if label := e.attribute("label"); label != "" && label != e.attribute("id") {
		list = append(list, attribute{name: "label", text: label, hint: attr.Quoted})
	}
	g.children(func(child element) {
		switch child.Name.Local {
		case "attvalues":
			list = g.readValues(list, &g.nodeKeys)
		case "position":
			list = append(list, attribute{"x", child.attribute("x"), attr.Real}, attribute{"y", child.attribute("y"), attr.Real})
		case "nodes", "node", "edges": // which come after this one
			g.takeVertexAttributes(vertex, g.withDefaults(list, &g.nodeKeys))
			g.readElement(child)
		}
	})
	g.takeVertexAttributes(vertex, g.withDefaults(list, &g.nodeKeys))
}

func (g *gexfReader) readValues(list []attribute, keys *xmlKeys) []attribute {
	g.children(func(value element) {
		if value.Name.Local == "attvalue" {
			list = keys.add(list, cmp.Or(value.attribute("for"), value.attribute("id")), value.attribute("value"))
		}
	})
	return list
}

func (g *gexfReader) readEdge(e element) {
	line := g.line()
	var list []attribute
	g.children(func(element) { list = g.readValues(list, &g.edgeKeys) })
	if label := e.attribute("label"); label != "" {
		list = append(list, attribute{name: "label", text: label, hint: attr.Quoted})
	}
	if own, ok := e.lookup("weight"); ok {
		list = append(list, attribute{name: "weight", text: own, hint: attr.Real})
	}
	g.addEdge(e, line, g.withDefaults(list, &g.edgeKeys), cmp.Or(e.attribute("type"), g.edgeType) == "directed")
}
