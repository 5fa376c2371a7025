package parse

import (
	"errors"
	"slices"
	"strings"
)

type graphMLReader struct {
	*xmlReader
	weightKeys    map[string]int // ranks; networkx makes a key for each type of number
	defaultWeight bestWeight
}

// graphML names vertices by id, as networkx does, and flattens nested graphs.
func (p *parser) graphML() error {
	g := &graphMLReader{xmlReader: p.xmlReader(), weightKeys: map[string]int{}}
	return g.document("graphml", func(e element) {
		switch e.Name.Local {
		case "key":
			g.readKey(e)
		case "graph":
			if g.graphs++; g.graphs == 1 {
				g.readGraph(e)
			}
		}
	})
}

func (g *graphMLReader) readKey(e element) {
	name, named := e.lookup("attr.name")
	if !named {
		name = e.attribute("id")
	}
	rank := g.weightRank(name)
	if rank == 0 || !slices.Contains([]string{"edge", "all", ""}, e.attribute("for")) {
		return
	}
	g.weightKeys[e.attribute("id")] = rank
	g.children(func(child element) {
		if child.Name.Local == "default" {
			g.defaultWeight.offer(rank, g.children(nil))
		}
	})
}

func (g *graphMLReader) readGraph(graph element) {
	directed := graph.attribute("edgedefault") == "directed"
	g.hasArcs = g.hasArcs || directed
	g.children(func(e element) {
		switch e.Name.Local {
		case "node":
			g.declareNode(e)
			g.children(func(child element) {
				if child.Name.Local == "graph" {
					g.readGraph(child)
				}
			})
		case "edge":
			g.readEdge(e, directed)
		case "hyperedge":
			g.check(g.line(), errors.New("hyperedges are not supported"))
		}
	})
}

func (g *graphMLReader) readEdge(e element, directed bool) {
	line, weight := g.line(), g.defaultWeight
	g.children(func(child element) {
		if rank := g.weightKeys[child.attribute("key")]; rank > 0 && child.Name.Local == "data" {
			weight.offer(rank, g.children(nil))
		}
	})
	if own, ok := e.lookup("directed"); ok {
		directed = strings.EqualFold(own, "true") || own == "1"
	}
	g.addEdge(e, line, weight.text, directed)
}
