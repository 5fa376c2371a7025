package parse

import (
	"cmp"
	"errors"
	"strings"
)

type graphMLReader struct {
	*xmlReader
	nodeKeys, edgeKeys xmlKeys
}

// graphML names vertices by id, as networkx does, and flattens nested graphs.
func (p *parser) graphML() error {
	g := &graphMLReader{xmlReader: p.xmlReader()}
	return g.document("graphml", func(e element) {
		switch e.Name.Local {
		case "key":
			g.readKey(e)
		case "graph":
			g.graphs++
			if g.graphs == 1 {
				g.readGraph(e)
			}
		}
	})
}

func (g *graphMLReader) readKey(e element) {
	id := e.attribute("id")
	key := attribute{name: cmp.Or(e.attribute("attr.name"), id), hint: xmlHint(e.attribute("attr.type"))}
	if e.attribute("yfiles.type") != "" {
		key.name = "" // it holds yEd's drawing, as XML
	}
	g.readDefault(&key)
	domain := cmp.Or(e.attribute("for"), "all")
	// Cytoscape declares a key for nodes and uses it on edges too.
	g.nodeKeys.declare(id, key, domain == "node" || domain == "all")
	g.edgeKeys.declare(id, key, domain == "edge" || domain == "all")
}

func (g *graphMLReader) readGraph(graph element) {
	directed := graph.attribute("edgedefault") == "directed"
	g.hasArcs = g.hasArcs || directed
	g.children(func(e element) {
		switch e.Name.Local {
		case "node":
			g.readNode(e)
		case "edge":
			g.readEdge(e, directed)
		case "hyperedge":
			g.check(g.line(), errors.New("hyperedges are not supported"))
		}
	})
}

func (g *graphMLReader) readNode(e element) {
	vertex := g.declareNode(e)
	var list []attribute
	g.children(func(child element) {
		switch child.Name.Local {
		case "data":
			list = g.nodeKeys.add(list, child.attribute("key"), g.children(nil))
		case "graph": // whose nodes come after this one
			g.takeVertexAttributes(vertex, g.withDefaults(list, &g.nodeKeys))
			g.readGraph(child)
		}
	})
	g.takeVertexAttributes(vertex, g.withDefaults(list, &g.nodeKeys))
}

func (g *graphMLReader) readEdge(e element, directed bool) {
	line := g.line()
	var list []attribute
	g.children(func(child element) {
		if child.Name.Local == "data" {
			list = g.edgeKeys.add(list, child.attribute("key"), g.children(nil))
		}
	})
	if own, ok := e.lookup("directed"); ok {
		directed = strings.EqualFold(own, "true") || own == "1"
	}
	g.addEdge(e, line, g.withDefaults(list, &g.edgeKeys), directed)
}
