package parse

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// matrixReader reads an adjacency matrix in CSV or text.
type matrixReader struct {
	*parser
	delimiter     string
	labelled      bool // above and beside
	loneTop       bool // a first row of labels, or the size, is still to come
	rows, columns names.Table
	entries       []csr.Edge // that are not zero, by row and column, in order
}

// adjacencyMatrix reads one with labels above it, beside it too, or with none.
// It is directed unless it is symmetric, and weighted unless it holds only 0 and 1.
func (p *parser) adjacencyMatrix() error {
	glance := p.glance()
	r := &matrixReader{parser: p, delimiter: glance.Delimiter}
	r.loneTop = p.options.Header != "no" && hasLoneTop(glance)
	r.labelled = !r.loneTop && (p.options.Header == "yes" || p.options.Header == "" && hasMatrixLabels(glance))
	marks := p.options.table().CommentMarks()
	for line, ok := p.file.ReadLine(); ok; line, ok = p.file.ReadLine() {
		if trimmed := bytes.TrimSpace(line); len(trimmed) == 0 || strings.IndexByte(marks, trimmed[0]) >= 0 {
			continue
		}
		cells, err := table.Split(line, r.delimiter)
		if err != nil {
			return p.file.Errorf("%w", err)
		}
		if err := r.readRow(cells, glance); err != nil {
			return err
		}
	}
	if !r.labelled && r.rows.Len() != r.columns.Len() && !p.options.Bipartite {
		return p.file.ErrorAt(0, "the matrix has %d rows and %d columns; pass --bipartite if they are two kinds of vertex, or --format edgelist if each row is an edge", r.rows.Len(), r.columns.Len())
	}
	r.addEdges()
	return nil
}

func (r *matrixReader) readRow(cells [][]byte, glance table.Glance) error {
	switch {
	case len(cells) == 0:
		return nil
	case r.labelled && r.columns.Len() == 0:
		if len(cells) > 1 && (len(glance.Rows) < 2 || len(glance.Rows[1]) <= len(cells)) {
			cells = cells[1:] // the corner, which R leaves out
		}
		return r.addColumns(cells)
	case r.loneTop:
		r.loneTop = false
		if len(cells) == 1 {
			return nil
		}
		return r.addColumns(cells)
	case r.labelled:
		if err := r.addLabel(&r.rows, view(cells[0])); err != nil {
			return err
		}
		return r.readEntries(cells[1:])
	}
	if r.columns.Len() == 0 {
		for column := range cells {
			r.columns.Add(strconv.Itoa(column))
		}
	}
	label := strconv.Itoa(r.rows.Len())
	if r.rows.Len() < r.columns.Len() {
		label = r.columns.At(r.rows.Len())
	}
	if err := r.addLabel(&r.rows, label); err != nil {
		return err
	}
	return r.readEntries(cells)
}

func (r *matrixReader) addColumns(labels [][]byte) error {
	for _, label := range labels {
		if err := r.addLabel(&r.columns, view(label)); err != nil {
			return err
		}
	}
	return nil
}

func (r *matrixReader) addLabel(labels *names.Table, label string) error {
	before := labels.Len()
	labels.Add(label)
	switch {
	case labels.Err() != nil:
		return r.file.Errorf("%w", labels.Err())
	case label == "" || labels.Len() == before:
		return r.file.Errorf("the matrix needs a label of its own for each row and column, and has %s", textfile.Quote(label))
	}
	return nil
}

func (r *matrixReader) readEntries(cells [][]byte) error {
	// Only a delimiter that is not blank can mark an empty cell at the end.
	if len(cells) > r.columns.Len() || len(cells) < r.columns.Len() && (r.delimiter == table.Blanks || !r.labelled) {
		return r.file.Errorf("this row of the matrix has %d entries, and there are %d columns; if each row is an edge, pass --format edgelist", len(cells), r.columns.Len())
	}
	for column, cell := range cells {
		x, ok := matrixEntry(view(cell))
		if !ok {
			return r.file.Errorf("the matrix entry %s is not a number", textfile.Quote(cell))
		}
		if x != 0 {
			r.entries = append(r.entries, csr.Edge{From: uint32(r.rows.Len() - 1), To: uint32(column), Weight: x})
		}
	}
	if len(r.entries) > csr.MaxEdges {
		return r.file.Errorf("%w", csr.ErrTooMany)
	}
	return nil
}

// matrixEntry reads a cell, in which a gap is 0.
func matrixEntry(text string) (float64, bool) {
	switch strings.ToLower(text) {
	case "0", "", "na", "nan", "false", "-", ".":
		return 0, true
	case "true":
		return 1, true
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return x, err == nil
}

func (r *matrixReader) addEdges() {
	square := r.rows.Len() == r.columns.Len() && !r.options.Bipartite
	for row := 0; square && row < r.rows.Len(); row++ {
		_, square = r.columns.Find(r.rows.At(row))
	}
	if !square {
		r.nameSides("row", "column")
		if !r.options.Bipartite {
			r.notef("the rows and columns have different labels, so the matrix was read as with --bipartite; if each row is an edge, pass --format csv")
		}
	}
	var vertices [2][]uint32
	for side, labels := range []*names.Table{&r.rows, &r.columns} {
		for i := range labels.Len() {
			vertices[side] = append(vertices[side], r.end(side, labels.At(i)))
		}
	}
	for i, entry := range r.entries {
		r.entries[i].From = vertices[0][entry.From]
		r.entries[i].To = vertices[1][entry.To]
	}
	symmetric := square && isSymmetric(r.entries)
	r.hasArcs = square && !symmetric
	weighted := slices.ContainsFunc(r.entries, func(e csr.Edge) bool { return e.Weight != 1 })
	for _, entry := range r.entries {
		if !weighted {
			entry.Weight = csr.NoWeight
		}
		if !symmetric || entry.From <= entry.To || r.options.Directed {
			r.edge(entry.From, entry.To, entry.Weight)
		}
	}
}

// isSymmetric sorts entries, and finds the mirror image of each.
func isSymmetric(entries []csr.Edge) bool {
	compare := func(a, b csr.Edge) int {
		if a.From != b.From {
			return int(a.From) - int(b.From)
		}
		return int(a.To) - int(b.To)
	}
	slices.SortFunc(entries, compare)
	for _, entry := range entries {
		at, found := slices.BinarySearchFunc(entries, csr.Edge{From: entry.To, To: entry.From}, compare)
		if !found || entries[at].Weight != entry.Weight {
			return false
		}
	}
	return true
}
