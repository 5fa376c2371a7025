package parse

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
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
}

// AttributeRow returns the row of EdgeAttributes for the edge at a position of Edges.
func (g *Graph) AttributeRow(position uint32) uint32 { return position }

// parser is the state that all formats share.
type parser struct {
	*Graph
	file    *textfile.File
	options Options
	onDisk  bool // the file's name is a path, so it may have siblings
	named   bool // a flag or an extension, not a guess, chose the format

	// A file that mixes arcs with edges is directed, and each of its edges
	// needs an arc back.
	hasArcs bool
	twoWay  []weightedEdge

	missingWeights int
}

type weightedEdge struct {
	from, to uint32
	weight   float64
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
	p := &parser{Graph: &Graph{}, file: f, options: o, onDisk: onDisk}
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
		for _, e := range p.twoWay {
			p.Edges.Add(e.to, e.from, e.weight)
		}
	}
	switch p.Directed = p.options.Directed || p.hasArcs && !p.options.Undirected; {
	case p.limitPassed() != nil:
		return p.file.ErrorAt(0, "%w", p.limitPassed())
	case p.Names.Len() == 0:
		return p.file.ErrorAt(0, "the file holds no vertex")
	case p.options.Weight != "" && p.wantsWeights() && !p.Edges.Weighted():
		return p.file.ErrorAt(0, "no edge has the weight %q that --weight names", p.options.Weight)
	}
	if p.missingWeights > 0 && p.Edges.Weighted() {
		p.notef("edges that lack a weight weigh 1: there are %d", p.missingWeights)
	}
	p.noteLookalikes()
	p.Notes = append(p.Notes, p.file.Notes()...)
	return nil
}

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
	if p.hasArcs = p.hasArcs || arc; !arc && from != to {
		p.twoWay = append(p.twoWay, weightedEdge{from, to, weight})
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

// weightRank says how good an attribute is as the weight: 0 if it is not one.
// D3 and Newman's GML files call the weight "value".
func (p *parser) weightRank(attribute string) int {
	switch {
	case !p.wantsWeights():
	case attribute == cmp.Or(p.options.Weight, "weight"):
		return 3
	case strings.EqualFold(attribute, cmp.Or(p.options.Weight, "weight")):
		return 2
	case p.options.Weight == "" && attribute == "value":
		return 1
	}
	return 0
}

// bestWeight picks the weight among the attributes of one edge.
type bestWeight struct {
	rank int
	text string
}

func (w *bestWeight) offer(rank int, text string) {
	if rank == 1 {
		// Any attribute may be called "value", so only a number counts.
		if _, err := parseWeight(text); err != nil {
			return
		}
	}
	if rank > 0 && rank >= w.rank {
		w.rank, w.text = rank, text
	}
}

// parseWeight reads a number as programs write it. A missing one, NaN
// included, is csr.NoWeight.
func parseWeight(text string) (float64, error) {
	if text = strings.TrimSpace(text); text == "" || text == "null" || text == "None" {
		return csr.NoWeight, nil
	}
	weight, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("the weight %s is not a number; pass --weight none to drop the weights", textfile.Quote(text))
	}
	return weight, nil
}
