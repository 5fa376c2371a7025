package parse

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// edgeList reads what networkx, SNAP and Network Repository write.
func (p *parser) edgeList() error {
	comments := p.leadingComments('#')
	if err := p.readEdgeRows(&edgeRows{bare: true}); err != nil {
		return err
	}
	p.noteSNAPHeader(comments)
	return nil
}

// edgeTable reads CSV and TSV from Gephi, pandas and spreadsheets.
func (p *parser) edgeTable() error { return p.readEdgeRows(&edgeRows{}) }

// parquet reads a table that textfile has turned into CSV.
func (p *parser) parquet() error {
	if p.file.Columns() == nil {
		return p.file.ErrorAt(0, "this is not a Parquet file; pass --format to say what it is")
	}
	return p.edgeTable()
}

// edgeRows reads a table that has an edge on each row.
type edgeRows struct {
	bare bool
	// fixed is for formats that define their columns: no row is a size line,
	// and fields after the weight are no surprise.
	fixed bool
	// declared is how many vertices were declared, if edges may add no more.
	declared int

	*parser
	rows       *table.Reader
	cells      cellAttributes
	dict       []attribute
	vertexRows *vertexRows // of a table that has rows for vertices too
	numbered   bool        // the first column only numbers the rows
	count      int         // rows so far, but for a size line
	shape      rowShape
	plain      plainReader
}

func (p *parser) readEdgeRows(e *edgeRows) error {
	e.parser = p
	if err := e.open(); err != nil {
		return err
	}
	for e.rows.Next() {
		if err := e.readRow(); err != nil {
			return err
		}
		if e.declared > 0 && p.Names.Len() > e.declared {
			return e.rows.Errorf("vertex %s is not in the .v file", textfile.Quote(p.Names.At(e.declared)))
		}
		e.tryPlainLines()
	}
	if e.rows.Err() != nil {
		return e.rows.Err()
	}
	p.Notes = append(p.Notes, e.rows.Notes()...)
	e.describeTable()
	return e.settleShape()
}

// open finds the table's layout.
func (e *edgeRows) open() (err error) {
	glance := e.glance()
	if !e.fixed {
		if err := e.considerTop(glance); err != nil {
			return err
		}
	}
	top := glance.Top()
	if glance.Delimiter == table.Blanks && len(top) < 3 && (len(glance.Rows) < 2 || !table.IsNumber(glance.Rows[1][0])) {
		top = nil // two words that go together may well be an edge
	}
	options := e.options.table()
	options.Bare = e.bare
	if e.bare && !e.fixed {
		options.ShortRowAdvice = "; for an adjacency list, pass --format adjlist"
	}
	columns := edgeColumns(e.options, top)
	if head, _, _ := bytes.Cut(e.file.Peek(headBytes), []byte("}\n")); isDictStart(head) && e.file.Columns() == nil {
		columns[weightColumn].Chosen = "" // --weight names a key of the dicts
	}
	mixed := isNeo4jExport(top) && slices.Contains(top, "_id")
	columns[sourceColumn].Sparse = mixed
	columns[targetColumn].Sparse = mixed
	if e.rows, err = table.New(e.file, options, columns...); err != nil {
		return err
	}
	if mixed {
		e.openVertexRows()
	}
	e.cells = cellAttributes{rows: e.rows, file: e.file, collector: &e.EdgeAttributes, wanted: e.isAttribute}
	e.EdgeAttributes.Number = e.rows.Number
	if e.wantsWeights() {
		e.WeightName = e.headerOf(weightColumn)
	}
	if e.numbered && e.wantsWeights() {
		e.WeightName = e.options.Weight
	}
	e.settleSideNames(e.headerOf(sourceColumn), e.headerOf(targetColumn))
	return nil
}

// headerOf returns the header of a wanted column, or "".
func (e *edgeRows) headerOf(column int) string {
	header := e.rows.Header()
	place := e.rows.Place(column)
	if place < 0 || place >= len(header) {
		return ""
	}
	return table.WithoutType(header[place])
}

// isDictStart reports whether text ends with an attribute dict, but for its "}".
func isDictStart(text []byte) bool {
	line := text[bytes.LastIndexByte(text, '\n')+1:]
	return bytes.HasSuffix(line, []byte("{")) || bytes.Contains(line, []byte("{'")) || bytes.Contains(line, []byte(`{"`))
}

// dictPlace is where networkx puts an edge's attributes, and others its weight.
const dictPlace = 2

func (e *edgeRows) isAttribute(place int, name string) bool {
	isWeight := place == e.rows.Place(weightColumn)
	switch {
	case place == e.rows.Place(sourceColumn), place == e.rows.Place(targetColumn), place == e.rows.Place(typeColumn):
		return false
	case e.vertexRows != nil && place < e.rows.Place(sourceColumn):
		return false
	case e.rows.Header() == nil:
		dropped := place == dictPlace && (!e.wantsWeights() || bytes.HasPrefix(e.rows.Field(place), []byte("{")))
		return !isWeight && !dropped && (place > 0 || !e.numbered)
	}
	return e.storesAsAttribute(name, isWeight && e.wantsWeights())
}

func (e *edgeRows) readRow() error {
	if e.rows.Header() == nil && !e.fixed {
		if isSizeLine, err := e.checkShape(); isSizeLine || err != nil {
			return err
		}
	}
	source := e.rows.Bytes(sourceColumn)
	target := e.rows.Bytes(targetColumn)
	if len(source) == 0 || len(target) == 0 {
		return e.readVertexRow()
	}
	weight, err := e.weight()
	if err != nil {
		return err
	}
	e.cells.take(e.Edges.Len())
	from := e.end(0, view(source))
	to := e.end(1, view(target))
	e.typedEdge(from, to, weight, attribute{name: e.headerOf(typeColumn), text: view(e.rows.Bytes(typeColumn))})
	e.count++
	return e.checkLimits()
}

// typedEdge adds an edge whose kind, as in Gephi's tables, may give its
// direction. Any other kind is an attribute.
func (p *parser) typedEdge(from, to uint32, weight float64, kind attribute) {
	switch {
	case kind.text == "":
		p.edge(from, to, weight)
	case strings.EqualFold(kind.text, "directed"):
		p.edgeOrArc(from, to, weight, true)
	case strings.EqualFold(kind.text, "undirected"):
		p.edgeOrArc(from, to, weight, false)
	default:
		p.EdgeAttributes.Field(kind.name).Set(p.Edges.Len(), kind.text, kind.hint)
		p.edgeOrArc(from, to, weight, false)
	}
}

func (e *edgeRows) weight() (float64, error) {
	cell := e.rows.Bytes(weightColumn)
	if e.rows.Header() == nil && bytes.HasPrefix(e.rows.Field(dictPlace), []byte("{")) {
		cell = e.rows.Field(dictPlace)
	}
	switch {
	case len(cell) > 0 && cell[0] == '{':
		weight, err := e.takeDict(view(cell), &e.dict)
		if err != nil && e.wantsWeights() {
			return 0, e.rows.Errorf("%w", err)
		}
		return weight, nil
	case !e.wantsWeights() || e.rows.Missing(weightColumn):
		return csr.NoWeight, nil
	}
	weight, err := e.rows.Float(weightColumn)
	if err != nil && e.rows.Header() == nil && !bytes.ContainsAny(cell, "0123456789") {
		return 0, e.rows.Errorf("the third field, %s, is not a weight; pass --weight none to ignore it, --source 1 --target 3 if it is the target, --delimiter if names hold spaces, --header yes to skip a first line, or --format adjlist for an adjacency list",
			textfile.Quote(cell))
	}
	return weight, err
}

// describeTable reports a table under the name that fits what it turned out to be.
func (e *edgeRows) describeTable() {
	delimiter := e.rows.Delimiter()
	header := e.rows.Header()
	if !e.named && header != nil && (delimiter == "," || delimiter == ";") {
		e.Format = "csv"
	}
	if e.options.Delimiter == "" && (!strings.Contains(" \t,;|", delimiter) || delimiter == table.Blanks && !e.bare) {
		e.notef("fields were split at %q; if that is wrong, pass --delimiter", delimiter)
	}
	if header == nil && e.shape.widest > 3 && e.options.Weight == "" && e.Edges.Weighted() {
		e.notef("of %d fields, the third was read as the weight; --weight picks another, or none", e.shape.widest)
	}
	if len(header) == 3 && e.rows.Place(weightColumn) < 0 && e.wantsWeights() {
		e.noteUnusedThird(table.WithoutType(header[2]))
	}
	if !e.fixed {
		e.noteUnixTimes()
	}
}

func (e *edgeRows) noteUnusedThird(name string) {
	fields := e.EdgeAttributes.Fields()
	if len(fields) == 1 && fields[0].Name == name && fields[0].Numeric && !notAnAmount.MatchString(table.Fold(name)) && e.options.Keep.leavesOut(name) {
		e.notef("no column was read as the weight; pass --weight %s to use that one", table.ShellWord(name))
	}
}
