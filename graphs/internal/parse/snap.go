package parse

import (
	"regexp"
	"strconv"
)

var (
	snapCounts   = regexp.MustCompile(`(?m)^#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)`)
	snapDirected = regexp.MustCompile(`(?m)^#\s*Directed graph`)
)

// noteSNAPHeader compares SNAP's opening comments with what was read. They are
// only advice: SNAP calls its collaboration networks directed too.
func (p *parser) noteSNAPHeader(comments []byte) {
	if snapDirected.Match(comments) && !p.options.Directed && !p.options.Undirected {
		p.notef("a comment calls the graph directed, but edge lists are read as undirected; pass --directed to keep the direction")
	}
	m := snapCounts.FindSubmatch(comments)
	if m == nil {
		return
	}
	vertices, _ := strconv.Atoi(string(m[1]))
	edges, _ := strconv.Atoi(string(m[2]))
	if listed := p.Edges.Len(); vertices != p.Names.Len() || edges != listed && 2*edges != listed {
		p.notef("a comment declares %d vertices and %d edges, but the file has %d and %d", vertices, edges, p.Names.Len(), listed)
	}
}
