package parse

import (
	"errors"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

type nodeLinkReader struct {
	declared
	json jsonScanner

	hasLinks    bool
	withID      int  // nodes that have an id; the others go by position
	numberedIDs bool // some id is not a string
	quotedEnds  bool // some end is a string, and so no position
}

// nodeLink reads the node-link JSON of networkx and D3.
func (p *parser) nodeLink() error {
	n := &nodeLinkReader{declared: declared{parser: p}, json: jsonScanner{scanner: scanner{file: p.file}}}
	if n.json.skipSpace() == '[' {
		n.graphMember("links") // as pandas writes an edge table
	} else {
		n.json.object(n.graphMember)
	}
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
		n.hasArcs = s.scalar() == "true"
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
	id, hasID := strconv.Itoa(n.ids.Len()), false
	readID := func() {
		n.numberedIDs = n.numberedIDs || s.skipSpace() != '"'
		id, hasID = s.name(), true
	}
	label, labelKey := "", ""
	if s.peek() != '{' {
		readID()
	} else {
		s.object(func(key string) {
			switch {
			case key == "id":
				readID()
			case key == "name", key == "label" && labelKey == "":
				label, labelKey = s.scalar(), key
			default:
				s.skip()
			}
		})
	}
	if hasID {
		n.withID++
	}
	if err := n.node(id); err != nil || hasID || labelKey == "" {
		return err
	}
	return n.label(label)
}

func (n *nodeLinkReader) readLink() error {
	s, line := &n.json, n.json.line()
	var ends [2]string
	var found [2]bool
	var weight bestWeight
	readEnd := func(i int) {
		n.quotedEnds = n.quotedEnds || s.skipSpace() == '"'
		ends[i], found[i] = s.name(), true
	}
	s.object(func(key string) {
		switch rank := n.weightRank(key); {
		case key == "source", key == "from" && !found[0]:
			readEnd(0)
		case key == "target", key == "to" && !found[1]:
			readEnd(1)
		case rank > 0:
			weight.offer(rank, s.scalar())
		default:
			s.skip()
		}
	})
	if !found[0] || !found[1] {
		return errors.New(`the link needs a "source" and a "target"`)
	}
	return n.link(ends[0], ends[1], weight.text, asGraph, line)
}
