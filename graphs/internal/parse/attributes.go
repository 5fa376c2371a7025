package parse

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// SideAttribute is where networkx keeps the side of a vertex.
const SideAttribute = "bipartite"

// attribute is one value of one vertex or edge.
type attribute struct {
	name, text string
	hint       attr.Hint
}

func indexOf(list []attribute, name string) int {
	return slices.IndexFunc(list, func(a attribute) bool { return a.name == name })
}

// takeAttribute removes the attribute of a name from list, and returns its text.
func takeAttribute(list []attribute, name string) (text string, rest []attribute) {
	at := indexOf(list, name)
	if at < 0 {
		return "", list
	}
	text = list[at].text
	return text, slices.Delete(list, at, at+1)
}

func listed(names []string, name string) bool {
	return slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
}

func (o Options) keepsOfVertices(name string) bool {
	return o.Keep == nil || name == SideAttribute || listed(o.Keep.Vertex, name)
}

func (o Options) keepsOfEdges(name string) bool { return o.Keep == nil || listed(o.Keep.Edge, name) }

// storesAsAttribute says whether a column or attribute is one in its own right.
// The weight is too only if it was asked for by a name of its own.
func (p *parser) storesAsAttribute(name string, isWeight bool) bool {
	calledWeight := strings.EqualFold(name, "weight")
	switch {
	case !isWeight && (p.wantsWeights() || !calledWeight):
		return true
	case p.options.Keep != nil:
		return listed(p.options.Keep.Edge, name)
	}
	return p.options.Weight != "" && !calledWeight
}

// How good an attribute is as the weight.
const (
	notWeight = iota
	// D3 and Newman's GML files call the weight "value". So may anything be
	// called, so only a number counts.
	valueWeight
	weightInOtherCase
	exactWeight
	aliasWeight
)

func (p *parser) weightRank(a attribute) int {
	wanted := cmp.Or(p.options.Weight, "weight")
	switch {
	case !p.wantsWeights():
	case p.options.Weight == "" && p.options.WeightAlias != "" && strings.EqualFold(a.name, p.options.WeightAlias):
		return aliasWeight
	case a.name == wanted:
		return exactWeight
	case strings.EqualFold(a.name, wanted):
		return weightInOtherCase
	case p.options.Weight == "" && a.name == "value" && attr.IsNumber(a.text):
		return valueWeight
	}
	return notWeight
}

// takeEdgeAttributes stores those of the next edge, and returns its weight: the
// best attribute whose rank is at least the given one.
func (p *parser) takeEdgeAttributes(list []attribute, leastRank int) (float64, error) {
	best := -1
	for i, a := range list {
		if rank := p.weightRank(a); rank >= leastRank {
			best = i
			leastRank = rank
		}
	}
	for i, a := range list {
		if p.storesAsAttribute(a.name, i == best) {
			p.EdgeAttributes.Field(a.name).Set(p.Edges.Len(), a.text, a.hint)
		}
	}
	if best < 0 {
		return csr.NoWeight, nil
	}
	if p.WeightName == "" {
		p.WeightName = strings.Clone(list[best].name)
	}
	return parseWeight(list[best].text)
}

func (p *parser) takeVertexAttributes(vertex int, list []attribute) {
	for _, a := range list {
		p.vertexAttributes.Field(a.name).Set(vertex, a.text, a.hint)
	}
}

// addVertexViews adds a collector's attributes, in the place of any namesakes.
func (p *parser) addVertexViews(c *attr.Collector, rows []uint32) {
	for _, view := range c.Views(p.Names.Len(), rows) {
		p.VertexViews = slices.DeleteFunc(p.VertexViews, func(v attr.View) bool { return v.Name == view.Name })
		p.VertexViews = append(p.VertexViews, view)
	}
	for _, field := range c.Fields() {
		if !slices.Contains(p.VertexAttributeNames, field.Name) {
			p.VertexAttributeNames = append(p.VertexAttributeNames, field.Name)
		}
	}
	p.Notes = append(p.Notes, c.Notes()...)
}

// parseWeight reads a number as programs write it. A missing one, NaN
// included, is csr.NoWeight.
func parseWeight(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if text == "" || text == "null" || text == "None" {
		return csr.NoWeight, nil
	}
	weight, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("the weight %s is not a number; pass --weight none to drop the weights", textfile.Quote(text))
	}
	return weight, nil
}

// cellAttributes turns the further columns of a table into attributes.
type cellAttributes struct {
	rows      *table.Reader
	file      *textfile.File
	collector *attr.Collector
	wanted    func(place int, name string) bool
	columns   []cellColumn // as wide as the widest row so far
}

type cellColumn struct {
	field *attr.Field // nil if the column is no attribute
	hint  attr.Hint
}

// columnName is what a column is called, with a header or without.
func columnName(header []string, place int) string {
	if place < len(header) && header[place] != "" {
		return table.WithoutType(header[place])
	}
	return "column" + strconv.Itoa(place+1)
}

// take stores the cells of the table's current row at a row of the collector.
func (c *cellAttributes) take(row int) {
	for len(c.columns) < max(c.rows.Width(), len(c.rows.Header())) {
		c.columns = append(c.columns, c.column(len(c.columns)))
	}
	for place, column := range c.columns[:c.rows.Width()] {
		if cell := c.rows.Field(place); column.field != nil && len(cell) > 0 {
			column.field.Set(row, view(cell), column.hint)
		}
	}
}

func (c *cellAttributes) column(place int) (column cellColumn) {
	header := c.rows.Header()
	name := columnName(header, place)
	isIndex := place < len(header) && table.IsIndex(header[place]) && (place == 0 || header[place] != "")
	if isIndex || !c.wanted(place, name) {
		return column
	}
	// A header that is used twice gets pandas' suffix.
	if slices.ContainsFunc(c.columns, func(earlier cellColumn) bool { return earlier.field != nil && earlier.field.Name == name }) {
		name += "." + strconv.Itoa(place)
	}
	column.field = c.collector.Field(name)
	typed := c.file.Columns()
	if place < len(typed) && typed[place].Text || place < len(header) && strings.HasSuffix(header[place], ":string") {
		column.hint = attr.Quoted
	}
	return column
}

func (c *cellAttributes) keepsAny() bool {
	return slices.ContainsFunc(c.columns, func(column cellColumn) bool { return column.field != nil && column.field.Kept() })
}
