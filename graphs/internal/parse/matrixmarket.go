package parse

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// matrix is what the banner and size line of a Matrix Market file declare.
type matrix struct {
	line                   int // of the size
	rows, columns, entries int
	dense, symmetric, skew bool
	twoSided               bool // as one that is not square must be
}

// firstColumn is the vertex of the first column. Two sides have the columns after the rows.
func (m matrix) firstColumn() int {
	if !m.twoSided {
		return 0
	}
	return m.rows
}

func (p *parser) matrixMarket() error {
	m, err := p.matrixHeader()
	if err != nil {
		return err
	}
	p.hasArcs = !m.symmetric && !m.twoSided || m.skew
	found := 0
	row := m.firstDenseRow(0)
	column := 0
	for f, ok := p.nextFields('%'); ok; f, ok = p.nextFields('%') {
		found++
		if !m.dense {
			p.matrixEntry(m, f.vertex(m.rows), f.vertex(m.columns), f.weight())
		} else {
			if weight := f.weight(); weight != 0 {
				p.matrixEntry(m, uint32(row), uint32(column), weight)
			}
			row++
			if row == m.rows {
				column++
				row = m.firstDenseRow(column)
			}
		}
		if !p.wantsWeights() {
			f.rest = nil
		}
		if err := f.end(); err != nil {
			return err
		}
	}
	if found != m.entries {
		return p.wrongCount(m.line, "entries", m.entries, found)
	}
	if !m.twoSided {
		p.addNumbered("", m.rows)
		return nil
	}
	if !p.options.Bipartite {
		p.notef("the matrix is not square, so it was read as a bipartite graph of rows r1, r2, ... and columns c1, c2, ...")
	}
	p.prefixes = [2]string{"r", "c"}
	p.addNumbered("r", m.rows)
	p.addNumbered("c", m.columns)
	return nil
}

func (p *parser) matrixHeader() (matrix, error) {
	banner, _, _ := bytes.Cut(bytes.TrimSpace(p.leadingComments('%')), []byte{'\n'})
	words := strings.Fields(strings.ToLower(string(banner)))
	if slices.Contains(words, "complex") && p.wantsWeights() {
		return matrix{}, p.file.ErrorAt(1, "complex entries cannot be weights; pass --weight none")
	}
	m := matrix{dense: slices.Contains(words, "array"), skew: slices.Contains(words, "skew-symmetric")}
	m.symmetric = m.skew || slices.Contains(words, "symmetric") || slices.Contains(words, "hermitian")

	size, _ := p.nextFields('%')
	m.line = p.file.Line()
	m.rows = size.count("count of rows")
	m.columns = size.count("count of columns")
	switch {
	case m.dense && m.symmetric:
		m.entries = m.rows * (m.rows + 1 - 2*m.firstDenseRow(0)) / 2
	case m.dense:
		m.entries = m.rows * m.columns
	case size.err == nil && !size.more():
		size.failf("the size line needs rows, columns and entries; if this is already an edge, pass --format edgelist")
	default:
		m.entries = size.count("count of entries")
	}
	m.twoSided = m.rows != m.columns || p.options.Bipartite && !m.symmetric
	if m.symmetric && m.rows != m.columns {
		size.failf("a symmetric matrix must be square; if this is already an edge, pass --format edgelist")
	}
	return m, cmp.Or(size.end(),
		p.checkDeclared(m.line, max(m.rows, m.columns), m.entries),
		p.checkDeclared(m.line, m.firstColumn()+m.columns, m.entries))
}

// firstDenseRow is where a column starts: symmetric ones omit the upper triangle.
func (m matrix) firstDenseRow(column int) int {
	switch {
	case m.skew:
		return column + 1
	case m.symmetric:
		return column
	}
	return 0
}

func (p *parser) matrixEntry(m matrix, row, column uint32, weight float64) {
	column += uint32(m.firstColumn())
	p.edge(row, column, weight)
	switch {
	case row == column || p.options.Undirected:
	case m.skew:
		p.edge(column, row, -weight)
	case m.symmetric && p.options.Directed:
		p.edge(column, row, weight)
	}
}
