package parse

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

var keyHeaders = []string{"vertex", "id", "node", "node id", "vertex id", "key", "name", "label"}

var totalRow = regexp.MustCompile(`(?i)^((grand )?totals?|sum|mean|average):?$`)

// vertexRows gathers the attributes of a table with a row for each vertex.
type vertexRows struct {
	collector attr.Collector
	cells     cellAttributes
	rowOf     []uint32 // by vertex
	count     int
}

func (p *parser) newVertexRows() *vertexRows {
	r := &vertexRows{collector: attr.Collector{Keep: p.options.keepsOfVertices}}
	p.vertexTables = append(p.vertexTables, r)
	return r
}

// useCells has each row's attributes come from the wanted columns of a table.
func (r *vertexRows) useCells(file *textfile.File, rows *table.Reader, wanted func(place int, name string) bool) {
	r.cells = cellAttributes{rows: rows, file: file, collector: &r.collector, wanted: wanted}
	r.collector.Number = rows.Number
}

// rows returns the row of each of so many vertices.
func (r *vertexRows) rows(vertices int) []uint32 {
	for len(r.rowOf) < vertices {
		r.rowOf = append(r.rowOf, attr.NoRow)
	}
	return r.rowOf
}

// addVertexRow returns the next row of r, and gives it to the vertex of a name.
func (p *parser) addVertexRow(r *vertexRows, name string) (int, error) {
	vertex := p.Names.Add(name)
	if err := p.Names.Err(); err != nil {
		return 0, err
	}
	if r.rows(p.Names.Len())[vertex] != attr.NoRow {
		return 0, fmt.Errorf("vertex %s has a row already", textfile.Quote(name))
	}
	r.rowOf[vertex] = uint32(r.count)
	r.count++
	return r.count - 1, nil
}

// openVertexRows prepares for Neo4j's export, whose vertices have the columns before the edges'.
func (e *edgeRows) openVertexRows() {
	e.vertexRows = e.newVertexRows()
	e.vertexRows.useCells(e.file, e.rows, func(place int, name string) bool {
		return place < e.rows.Place(sourceColumn) && name != "_id"
	})
}

func (e *edgeRows) readVertexRow() error {
	name := e.rows.Field(slices.Index(e.rows.Header(), "_id"))
	if len(name) == 0 || len(e.rows.Bytes(sourceColumn))+len(e.rows.Bytes(targetColumn)) > 0 {
		return e.rows.Errorf("the row needs an _id, or a _start and an _end")
	}
	row, err := e.addVertexRow(e.vertexRows, view(name))
	if err != nil {
		return e.rows.Errorf("%w", err)
	}
	e.vertexRows.cells.take(row)
	return nil
}

// joinVertexTable reads the file that --vertex-table names.
func (p *parser) joinVertexTable() error {
	file, err := textfile.Open(p.options.VertexTable, p.options.Encoding)
	if err != nil {
		return err
	}
	defer file.Close()
	r := p.newVertexRows()
	before := p.Names.Len()
	read := p.readVertexCells
	if jsonTop.Match(file.Peek(headBytes)) {
		read = p.readVertexRecords
	}
	if err := cmp.Or(read(file, r), file.Err()); err != nil {
		return err
	}
	for _, note := range file.Notes() {
		p.notef("%s: %s", file.Name(), note)
	}
	if p.Names.Len() > before && totalRow.MatchString(p.Names.At(p.Names.Len()-1)) {
		p.notef("%s ends in a row %s, which was read as a vertex; remove it if it sums the others up", file.Name(), textfile.Quote(p.Names.At(p.Names.Len()-1)))
	}
	switch matched := r.count - (p.Names.Len() - before); {
	case r.count == 0:
		return file.ErrorAt(0, "the table holds no vertex")
	case matched == 0 && before > 0:
		p.notef("%s names none of the edges' vertices, such as %s, so all its rows are vertices without edges", file.Name(), textfile.Quote(p.Names.At(0)))
	case matched < before:
		missing := slices.Index(r.rows(before), attr.NoRow)
		p.notef("%s has no row for %d of the vertices, such as %s", file.Name(), before-matched, textfile.Quote(p.Names.At(missing)))
	}
	return nil
}

// keyColumn describes the column that names the vertices, among some headers.
func (p *parser) keyColumn(headers []string) table.Column {
	var first []string
	for _, header := range headers {
		if neo4jKey.MatchString(header) || slices.Contains(p.prefixes[:], header+":") {
			first = append(first, header)
		}
	}
	if len(first) > 0 {
		return table.Column{Names: keyHeaders, Chosen: first[0]}
	}
	return table.Column{Names: keyHeaders}
}

// vertexName returns the name of the vertex that a key stands for under a header.
func (p *parser) vertexName(header, key string) (string, error) {
	switch {
	case p.prefixes[0] == "" || strings.HasPrefix(key, p.prefixes[0]) || strings.HasPrefix(key, p.prefixes[1]):
		return key, nil
	case slices.Contains(p.prefixes[:], header+":"):
		return header + ":" + key, nil
	}
	return "", fmt.Errorf("%s could be on either side; write it as %q or %q, or head its column as the edges do", textfile.Quote(key), p.prefixes[0]+key, p.prefixes[1]+key)
}

func (p *parser) readVertexCells(file *textfile.File, r *vertexRows) error {
	isVertex := func(key string) bool {
		return slices.ContainsFunc([]string{"", p.prefixes[0], p.prefixes[1]}, func(prefix string) bool {
			_, known := p.Names.Find(prefix + key)
			return known
		})
	}
	options := p.options.table().Beside(file, isVertex)
	rows, err := table.New(file, options, p.keyColumn(glanceAt(file, options).Top()))
	if err != nil {
		return err
	}
	r.useCells(file, rows, func(place int, _ string) bool { return place != rows.Place(0) })
	header := columnName(rows.Header(), rows.Place(0))
	for rows.Next() {
		name, err := p.vertexName(header, view(rows.Bytes(0)))
		if err != nil {
			return rows.Errorf("%w", err)
		}
		row, err := p.addVertexRow(r, name)
		if err != nil {
			return rows.Errorf("%w", err)
		}
		r.cells.take(row)
	}
	for _, note := range rows.Notes() {
		p.notef("%s: %s", file.Name(), note)
	}
	return rows.Err()
}

func (p *parser) readVertexRecords(file *textfile.File, r *vertexRows) error {
	s := &jsonScanner{scanner: scanner{file: file}}
	header := ""
	return s.records(func(record []attribute) error {
		if header == "" && len(record) > 0 {
			keys := keysOf(record)
			header = keys[max(p.keyColumn(keys).Find(keys), 0)]
		}
		at := indexOf(record, header)
		if at < 0 {
			return fmt.Errorf("the record has no %q", cmp.Or(header, "id"))
		}
		name, err := p.vertexName(header, record[at].asName(s))
		if err != nil {
			return err
		}
		row, err := p.addVertexRow(r, name)
		if err != nil {
			return err
		}
		for _, a := range slices.Delete(record, at, at+1) {
			r.collector.Field(a.name).Set(row, a.text, a.hint)
		}
		return nil
	})
}
