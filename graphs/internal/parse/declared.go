package parse

import (
	"cmp"
	"fmt"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// declared serves the formats in which nodes have ids that edges refer to,
// before or after the node. Edges are first numbered by ends, then renumbered
// into the order of the nodes.
type declared struct {
	*parser
	ids      names.Table // of nodes
	labels   names.Table // of nodes, for as long as each has its own
	labelKey string      // the attribute that gives them, if some node has one
	ends     names.Table // the ids that edges use
	endLines []int       // where each of ends is first used
}

func (d *declared) node(id string) error {
	before := d.ids.Len()
	d.ids.Add(id)
	if d.ids.Len() == before {
		return cmp.Or(d.ids.Err(), fmt.Errorf("node %s is declared twice", textfile.Quote(id)))
	}
	return nil
}

// label names the latest node.
func (d *declared) label(label attribute) error {
	d.labelKey = label.name
	if d.labels.Len() == d.ids.Len()-1 {
		d.labels.Add(label.text)
	}
	return d.labels.Err()
}

func (d *declared) hasLabels() bool { return d.labels.Len() == d.ids.Len() }

func (d *declared) end(id string, line int) uint32 {
	end := d.ends.Add(id)
	if len(d.endLines) < d.ends.Len() {
		d.endLines = append(d.endLines, line)
	}
	return end
}

// link adds an edge between ids.
func (d *declared) link(source, target string, attributes []attribute, kind edgeKind, line int) error {
	weight, err := d.takeEdgeAttributes(attributes, valueWeight)
	if err != nil {
		return err
	}
	from := d.end(source, line)
	to := d.end(target, line)
	if kind == asGraph {
		d.edge(from, to, weight)
	} else {
		d.edgeOrArc(from, to, weight, kind == oneWay)
	}
	return cmp.Or(d.ends.Err(), d.limitPassed())
}

type edgeKind int

const (
	asGraph edgeKind = iota
	oneWay
	bothWays
)

// firstUnknown returns the first end that keys lacks, or -1.
func (d *declared) firstUnknown(keys *names.Table) int {
	for end := range d.ends.Len() {
		if _, ok := keys.Find(d.ends.At(end)); !ok {
			return end
		}
	}
	return -1
}

// resolve renumbers the edges by keys, which has an entry for each node, and
// names the vertices after vertices. If the two are one table, an end that no
// node declares becomes a vertex, as in networkx.
func (d *declared) resolve(keys, vertices *names.Table) error {
	if end := d.firstUnknown(keys); end >= 0 {
		fault := fmt.Sprintf("an edge refers to node %s, which is not declared", textfile.Quote(d.ends.At(end)))
		if keys != vertices {
			return d.file.ErrorAt(d.endLines[end], "%s", fault)
		}
		d.notef("on line %d %s; such nodes were added", d.endLines[end], fault)
	}
	index := make([]uint32, d.ends.Len())
	for end := range index {
		index[end] = keys.Add(d.ends.At(end))
	}
	d.Edges.Renumber(index)
	for i, e := range d.twoWay {
		d.twoWay[i].From = index[e.From]
		d.twoWay[i].To = index[e.To]
	}
	d.Names = *vertices
	if vertices == &d.labels {
		d.vertexAttributes.Drop(d.labelKey)
	}
	return nil
}

// labelsOrIDs returns the labels if every node has its own.
func (d *declared) labelsOrIDs() *names.Table {
	if d.hasLabels() {
		return &d.labels
	}
	if d.labelKey != "" {
		d.notef("labels are missing or repeated, so the vertices are named by their ids")
	}
	return &d.ids
}
