package parse

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

type nodeLinkReader struct {
	declared
	json   jsonScanner
	record []attribute
	keys   endKeys

	hasLinks    bool
	mixed       bool // each link is an arc unless it says otherwise
	withID      int  // nodes that have an id; the others go by position
	numberedIDs bool // some id is not a string
	quotedEnds  bool // some end is a string, and so no position
}

// nodeLink reads the node-link JSON of networkx, D3, graphology and Cytoscape.
func (p *parser) nodeLink() error {
	if head := p.head(); bytes.HasPrefix(bytes.TrimSpace(head), []byte("[")) || looksLikeJSONLines(head) {
		return p.edgeRecords()
	}
	n := &nodeLinkReader{declared: declared{parser: p}, json: jsonScanner{scanner: scanner{file: p.file}}}
	n.json.object(n.graphMember)
	if n.json.skipSpace() != endOfText {
		n.json.unexpected("the end of the file")
	}
	switch {
	case n.json.err != nil:
		return n.json.err
	case !n.hasLinks:
		return p.file.ErrorAt(0, `found no "links" or "edges" list, so this is not node-link JSON`)
	case n.withID == 0 && n.quotedEnds && n.hasLabels() && (n.firstUnknown(&n.labels) < 0 || n.firstUnknown(n.positions()) >= 0):
		return n.resolve(&n.labels, &n.labels)
	case n.withID == 0 && n.ids.Len() > 0:
		return n.resolve(n.positions(), n.labelsOrIDs())
	case n.withID < n.ids.Len():
		return p.file.ErrorAt(0, "only %d of the %d nodes have an id", n.withID, n.ids.Len())
	case n.withID > 0 && !n.numberedIDs && !n.quotedEnds && n.firstUnknown(&n.ids) >= 0:
		return n.resolve(n.positions(), &n.ids)
	}
	return n.resolve(&n.ids, &n.ids)
}

// positions returns the keys for links that refer to nodes by index.
func (n *nodeLinkReader) positions() *names.Table {
	var keys names.Table
	for i := range n.ids.Len() {
		keys.Add(strconv.Itoa(i))
	}
	return &keys
}

func (n *nodeLinkReader) graphMember(key string) {
	s := &n.json
	switch key {
	case "directed":
		n.hasArcs = s.value().text == "true"
	case "options":
		if s.skipSpace() != '{' {
			s.skip()
			return
		}
		kind, _ := takeAttribute(s.record(nil), "type")
		n.hasArcs = n.hasArcs || kind == "directed"
		n.mixed = kind == "mixed"
	case "elements":
		if s.skipSpace() == '{' {
			s.object(n.graphMember)
		} else {
			s.skip()
		}
	case "nodes":
		s.array(func() { s.check(s.line(), n.readNode()) })
	case "links", "edges":
		n.hasLinks = true
		s.array(func() { s.check(s.line(), n.readLink()) })
	default:
		s.skip()
	}
}

func (n *nodeLinkReader) readNode() error {
	s := &n.json
	list := n.record[:0]
	if s.peek() == '{' {
		list = s.record(list)
	} else {
		list = append(list, s.value())
		list[0].name = "id"
	}
	n.record = list
	at := indexOf(list, "id")
	if at < 0 {
		at = indexOf(list, "key") // graphology's word
	}
	id := strconv.Itoa(n.ids.Len())
	if at >= 0 {
		id = list[at].asName(s)
		n.numberedIDs = n.numberedIDs || list[at].hint != attr.Quoted
		n.withID++
		list = slices.Delete(list, at, at+1)
	}
	if err := n.node(id); err != nil {
		return err
	}
	n.takeVertexAttributes(n.ids.Len()-1, list)
	label := indexOf(list, "name")
	if label < 0 {
		label = indexOf(list, "label")
	}
	if at >= 0 || label < 0 {
		return nil
	}
	return n.label(list[label])
}

func (n *nodeLinkReader) readLink() error {
	s := &n.json
	line := s.line()
	n.record = s.record(n.record[:0])
	ends, list, err := n.keys.take(n.record, n.options)
	if err != nil {
		return err
	}
	n.quotedEnds = n.quotedEnds || ends[0].hint == attr.Quoted || ends[1].hint == attr.Quoted
	kind := asGraph
	if at := indexOf(list, "undirected"); at >= 0 && list[at].text == "true" { // in graphology's mixed graphs
		kind = bothWays
		list = slices.Delete(list, at, at+1)
	} else if n.mixed {
		kind = oneWay
	}
	return n.link(ends[0].asName(s), ends[1].asName(s), list, kind, line)
}
