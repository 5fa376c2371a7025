package parse

import "cmp"

type gexfReader struct {
	*xmlReader
	edgeType   string         // the graph's default
	weightKeys map[string]int // ranks of the edge attributes
}

// gexf reads Gephi's own format. Vertices are named by id, as in networkx.
func (p *parser) gexf() error {
	g := &gexfReader{xmlReader: p.xmlReader(), weightKeys: map[string]int{}}
	return g.document("gexf", func(e element) {
		if e.Name.Local != "graph" {
			return
		}
		if g.graphs++; g.graphs == 1 {
			g.edgeType = e.attribute("defaultedgetype")
			g.hasArcs = g.edgeType == "directed"
			g.children(g.readElement)
		}
	})
}

func (g *gexfReader) readElement(e element) {
	switch e.Name.Local {
	case "attributes":
		if e.attribute("class") == "edge" {
			g.children(func(a element) { g.weightKeys[a.attribute("id")] = g.weightRank(a.attribute("title")) })
		}
	case "node":
		g.declareNode(e)
		g.children(g.readElement)
	case "nodes", "edges":
		g.children(g.readElement)
	case "edge":
		g.readEdge(e)
	}
}

func (g *gexfReader) readEdge(e element) {
	line := g.line()
	var weight bestWeight
	g.children(func(element) {
		g.children(func(value element) {
			if value.Name.Local == "attvalue" {
				weight.offer(g.weightKeys[value.attribute("for")], value.attribute("value"))
			}
		})
	})
	if own, ok := e.lookup("weight"); ok {
		weight.offer(g.weightRank("weight"), own)
	}
	g.addEdge(e, line, weight.text, cmp.Or(e.attribute("type"), g.edgeType) == "directed")
}
