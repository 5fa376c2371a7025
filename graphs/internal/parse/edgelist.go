package parse

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// The columns of an edge table, in the order of edgeColumns.
const (
	sourceColumn = iota
	targetColumn
	weightColumn
	typeColumn
)

func edgeColumns(o Options) []table.Column {
	weight := table.Column{
		Names:  []string{"weight", "weights", "edge weight", "value", "w", "cost", "distance", "length"},
		Chosen: o.Weight, Flag: "--weight", Numeric: true, Optional: true,
	}
	if o.Weight == "none" {
		weight = table.Column{Names: []string{"weight"}, Optional: true}
	}
	return []table.Column{
		{Chosen: o.Source, Flag: "--source", Names: []string{
			"source", "src", "from", "source id", "from id", "from node id", "source node", "from node", "source vertex",
			"start id", "start node", "node 1", "node a", "vertex 1", "id 1", "origin",
		}},
		{Chosen: o.Target, Flag: "--target", Names: []string{
			"target", "dst", "to", "target id", "to id", "to node id", "target node", "to node", "target vertex",
			"end id", "end node", "node 2", "node b", "vertex 2", "id 2", "destination", "dest", "tgt",
		}},
		weight,
		{Names: []string{"type"}, Optional: true},
	}
}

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

// edgeRows reads a table that has an edge on each row.
type edgeRows struct {
	bare bool
	// fixed is for formats that define their columns: no row is a size line,
	// and fields after the weight are no surprise.
	fixed bool
	// prefixes tell apart the two sides of a bipartite graph.
	prefixes [2]string
	// declared is how many vertices were declared, if edges may add no more.
	declared int

	*parser
	rows    *table.Reader
	scratch []byte
	count   int // rows so far, but for a size line
	shape   rowShape
	batch   numberedBatch
}

func (p *parser) readEdgeRows(e *edgeRows) error {
	options, columns := p.options.table(), edgeColumns(p.options)
	if options.Bare = e.bare; e.bare && !e.fixed {
		options.ShortRowAdvice = "; for an adjacency list, pass --format adjlist"
	}
	if head, _, _ := bytes.Cut(p.file.Peek(headBytes), []byte("}\n")); isDictStart(head) {
		columns[weightColumn].Chosen = "" // --weight names a key of the dicts
	}
	rows, err := table.New(p.file, options, columns...)
	if err != nil {
		return err
	}
	e.parser, e.rows = p, rows
	for rows.Next() {
		if err := e.readRow(); err != nil {
			return err
		}
		if e.declared > 0 && p.Names.Len() > e.declared {
			return rows.Errorf("vertex %s is not in the .v file", textfile.Quote(p.Names.At(e.declared)))
		}
		if line, ok := e.numberedLine(); ok {
			e.readNumberedLines(line)
		}
	}
	if rows.Err() != nil {
		return rows.Err()
	}
	p.Notes = append(p.Notes, rows.Notes()...)
	e.describeTable()
	return e.settleShape()
}

// isDictStart reports whether text ends with an attribute dict, but for its "}".
func isDictStart(text []byte) bool {
	line := text[bytes.LastIndexByte(text, '\n')+1:]
	return bytes.HasSuffix(line, []byte("{")) || bytes.Contains(line, []byte("{'")) || bytes.Contains(line, []byte(`{"`))
}

func (e *edgeRows) readRow() error {
	if e.rows.Header() == nil && !e.fixed {
		if isSizeLine, err := e.checkShape(); isSizeLine || err != nil {
			return err
		}
	}
	weight, err := e.weight()
	if err != nil {
		return err
	}
	from, to := e.end(sourceColumn), e.end(targetColumn)
	switch kind := e.rows.Bytes(typeColumn); {
	case len(kind) == 0:
		e.edge(from, to, weight)
	case bytes.EqualFold(kind, []byte("directed")):
		e.edgeOrArc(from, to, weight, true)
	default:
		e.edgeOrArc(from, to, weight, false)
	}
	e.count++
	return e.checkLimits()
}

func (e *edgeRows) end(column int) uint32 {
	name := e.rows.Bytes(column)
	if prefix := e.prefixes[column]; prefix != "" {
		e.scratch = append(append(e.scratch[:0], prefix...), name...)
		name = e.scratch
	}
	return e.vertex(name)
}

func (e *edgeRows) weight() (float64, error) {
	cell := e.rows.Bytes(weightColumn)
	switch {
	case !e.wantsWeights() || e.rows.Missing(weightColumn):
		return csr.NoWeight, nil
	case cell[0] == '{':
		weight, err := dictWeight(names.View(cell), cmp.Or(e.options.Weight, "weight"))
		if err != nil {
			return 0, e.rows.Errorf("%w", err)
		}
		return weight, nil
	}
	weight, err := e.rows.Float(weightColumn)
	if err != nil && e.rows.Header() == nil && !bytes.ContainsAny(cell, "0123456789") {
		return 0, e.rows.Errorf("the third field, %s, is not a weight; pass --weight none to ignore it, --delimiter if names hold spaces, --header yes to skip a first line, or --format adjlist for an adjacency list",
			textfile.Quote(cell))
	}
	return weight, err
}

// describeTable reports a table under the name that fits what it turned out to be.
func (e *edgeRows) describeTable() {
	delimiter, header := e.rows.Delimiter(), e.rows.Header()
	if !e.named && header != nil && (delimiter == "," || delimiter == ";") {
		e.Format = "csv"
	}
	if e.options.Delimiter == "" && (!strings.Contains(" \t,;|", delimiter) || delimiter == table.Blanks && !e.bare) {
		e.notef("fields were split at %q; if that is wrong, pass --delimiter", delimiter)
	}
	if header == nil && e.shape.widest > 3 && e.options.Weight == "" && e.Edges.Weighted() {
		e.notef("of %d fields, the third was read as the weight; --weight picks another, or none", e.shape.widest)
	}
	if len(header) == 3 && header[0] != "" && e.rows.Place(weightColumn) < 0 && e.rows.Place(typeColumn) < 0 && e.wantsWeights() {
		e.notef("no column was read as the weight; --weight picks one")
	}
}
