package parse

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// maxDepth is how deeply XML, JSON and GML may nest.
const maxDepth = 200

var errTooDeep = fmt.Errorf("the nesting is deeper than the limit of %d", maxDepth)

// Options mirrors graphs.ReadOptions, which documents it.
type Options struct {
	Format                 string
	Directed, Undirected   bool
	Source, Target, Weight string
	WeightAlias            string
	Delimiter              string
	Encoding               string
	Header                 string
	Decimal                string
	Comment                string
	Bipartite              bool
	VertexTable            string
	Keep                   *AttributeNames
}

// AttributeNames mirrors graphs.AttributeNames.
type AttributeNames struct{ Vertex, Edge []string }

// leavesOut reports whether an edge attribute was not asked for by name.
func (n *AttributeNames) leavesOut(name string) bool { return n == nil || !listed(n.Edge, name) }

func (o Options) table() table.Options {
	return table.Options{Delimiter: o.Delimiter, Header: o.Header, Decimal: o.Decimal, Comment: o.Comment}
}

// Graph is what a file held.
type Graph struct {
	Names    names.Table
	Edges    csr.Edges
	Directed bool
	Format   string
	Notes    []string

	WeightName           string
	EdgeAttributes       attr.Collector // by AttributeRow
	VertexViews          []attr.View
	VertexAttributeNames []string
	Sides                []uint8
	Terminals            *[2]uint32

	arcsBack []twoWayEdge // the last of Edges, reversed
}

// AttributeRow returns the row of EdgeAttributes for the edge at a position of Edges.
func (g *Graph) AttributeRow(position uint32) uint32 {
	if back := int(position) - (g.Edges.Len() - len(g.arcsBack)); back >= 0 {
		return g.arcsBack[back].row
	}
	return position
}

// parser is the state that all formats share.
type parser struct {
	*Graph
	twoSided
	file    *textfile.File
	options Options
	onDisk  bool // the file's name is a path, so it may have siblings
	named   bool // a flag or an extension, not a guess, chose the format

	// A file that mixes arcs with edges is directed, and each of its edges
	// needs an arc back.
	hasArcs bool
	twoWay  []twoWayEdge

	missingWeights   int
	vertexAttributes attr.Collector // by vertex
	vertexTables     []*vertexRows
}

type twoWayEdge struct {
	csr.Edge
	row uint32 // of its attributes
}

// File reads the graph in f. With onDisk, f's name is a path.
func File(f *textfile.File, o Options, onDisk bool) (*Graph, error) {
	if o.Directed && o.Undirected {
		return nil, errors.New("--directed and --undirected contradict each other")
	}
	if err := o.table().Validate(); err != nil {
		return nil, err
	}
	if len(f.Peek(1)) == 0 {
		return nil, f.ErrorAt(0, "the file is empty, so it holds no vertex")
	}
	p := &parser{Graph: &Graph{}, file: f, options: o, onDisk: onDisk && f.DataName() == f.Name()}
	p.vertexAttributes.Keep = o.keepsOfVertices
	p.EdgeAttributes.Keep = o.keepsOfEdges
	format, err := p.chooseFormat()
	if err != nil {
		return nil, err
	}
	p.Format = format.name
	if !format.hasColumns && o.Source+o.Target != "" {
		return nil, f.ErrorAt(0, "--source and --target pick columns, and the %s format has none", p.Format)
	}
	if err := cmp.Or(format.read(p), f.Err()); err != nil {
		return nil, err
	}
	return p.Graph, p.finish()
}

func (p *parser) finish() error {
	if p.hasArcs && !p.options.Undirected {
		p.arcsBack = p.twoWay
	}
	for _, e := range p.arcsBack {
		p.Edges.Add(e.To, e.From, e.Weight)
	}
	p.Directed = p.options.Directed || p.hasArcs && !p.options.Undirected
	if p.options.VertexTable != "" && p.limitPassed() == nil {
		if err := p.joinVertexTable(); err != nil {
			return err
		}
	}
	switch {
	case p.limitPassed() != nil:
		return p.file.ErrorAt(0, "%w", p.limitPassed())
	case p.Names.Len() == 0:
		return p.file.ErrorAt(0, "the file holds no vertex")
	case p.options.Weight != "" && p.wantsWeights() && !p.Edges.Weighted():
		return p.file.ErrorAt(0, "no edge has the weight %q that --weight names%s", p.options.Weight, p.edgeAttributeList())
	}
	p.settleSides()
	p.addVertexViews(&p.vertexAttributes, nil)
	for _, joined := range p.vertexTables {
		p.addVertexViews(&joined.collector, joined.rows(p.Names.Len()))
	}
	if p.missingWeights > 0 && p.Edges.Weighted() {
		p.notef("edges that lack a weight weigh 1: there are %d", p.missingWeights)
	}
	p.noteLookalikes()
	p.Notes = append(p.Notes, p.file.Notes()...)
	return nil
}

func (p *parser) edgeAttributeList() string {
	var list []string
	for _, field := range p.EdgeAttributes.Fields() {
		list = append(list, field.Name)
	}
	if len(list) == 0 {
		return ""
	}
	return fmt.Sprintf("; the edges have %.200q", strings.Join(list, ", "))
}

// view spares a copy of text that is only looked at.
func view(text []byte) string { return names.View(text) }

func (p *parser) notef(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

func (p *parser) vertex(name []byte) uint32 { return p.Names.Add(names.View(name)) }

// edge adds an edge whose weight may be csr.NoWeight.
func (p *parser) edge(from, to uint32, weight float64) {
	if !p.wantsWeights() {
		weight = csr.NoWeight
	} else if math.IsNaN(weight) {
		p.missingWeights++
	}
	p.Edges.Add(from, to, weight)
}

// edgeOrArc is edge for formats in which each may have its own direction.
func (p *parser) edgeOrArc(from, to uint32, weight float64, arc bool) {
	p.edge(from, to, weight)
	if !p.wantsWeights() {
		weight = csr.NoWeight
	}
	p.hasArcs = p.hasArcs || arc
	if !arc && from != to {
		p.twoWay = append(p.twoWay, twoWayEdge{csr.Edge{From: from, To: to, Weight: weight}, uint32(p.Edges.Len() - 1)})
	}
}

func (p *parser) limitPassed() error {
	if p.Edges.Len() > csr.MaxEdges {
		return csr.ErrTooMany
	}
	return p.Names.Err()
}

// checkLimits blames the line that was read last.
func (p *parser) checkLimits() error {
	if err := p.limitPassed(); err != nil {
		return p.file.Errorf("%w", err)
	}
	return nil
}

func (p *parser) wantsWeights() bool { return p.options.Weight != "none" }
