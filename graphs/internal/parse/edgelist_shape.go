package parse

import (
	"bytes"
	"cmp"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// rowShape gathers the evidence that a table without a header is something
// other than it seems: an adjacency list, or edges under a size line.
type rowShape struct {
	first, widest int // widths
	unevenLine    int // the first row whose width differs from the first
	hasFraction   bool

	size *sizeLine
}

// sizeLine is a first row that may be "vertices edges" or "rows columns edges".
type sizeLine struct {
	line            int
	vertices, edges int
	skipped         bool
}

// checkShape reports whether the current row is a size line, to be skipped.
func (e *edgeRows) checkShape() (bool, error) {
	s := &e.shape
	width := e.rows.Width()
	if e.count == 0 && s.size == nil {
		s.size = e.asSizeLine()
		if s.size != nil && s.size.skipped {
			return true, nil
		}
	}
	s.first = cmp.Or(s.first, width)
	s.widest = max(s.widest, width)
	if width != s.first {
		s.unevenLine = cmp.Or(s.unevenLine, e.rows.Line())
	}
	if !s.hasFraction && width > 2 {
		s.hasFraction = bytes.ContainsAny(e.rows.Bytes(weightColumn), ".,{")
	}
	if s.unevenLine > 0 && s.widest > 3 && e.options.Weight == "" {
		return false, e.unevenRows("--weight 3 or --weight none")
	}
	return false, nil
}

func (e *edgeRows) unevenRows(flags string) error {
	return e.file.ErrorAt(e.shape.unevenLine, "rows differ in their number of fields; pass --format adjlist for an adjacency list, or %s for an edge list", flags)
}

// asSizeLine skips a first row at once if its width is not that of the rest.
// Otherwise only the end of the file can tell.
func (e *edgeRows) asSizeLine() *sizeLine {
	width := e.rows.Width()
	if e.options.Header != "" || width > 3 {
		return nil
	}
	var numbers [3]int
	for i := range width {
		n, err := strconv.Atoi(names.View(e.rows.Field(i)))
		if err != nil || n <= 0 {
			return nil
		}
		numbers[i] = n
	}
	size := &sizeLine{line: e.rows.Line(), vertices: numbers[0], edges: numbers[width-1]}
	square := width == 3 && numbers[0] == numbers[1]
	if width == 3 {
		size.vertices = max(numbers[0], numbers[1])
	}
	size.skipped = width != e.rows.UsualWidth() && (square || !e.named)
	if size.skipped || square || width == 2 || !e.named {
		return size
	}
	return nil
}

// settleShape is called at the end of the table.
func (e *edgeRows) settleShape() error {
	s := &e.shape
	// networkx leaves out the weights that edges lack, but then so do rows of an
	// adjacency list differ.
	if s.unevenLine > 0 && !s.hasFraction && !e.named && e.options.Weight == "" {
		return e.unevenRows("--format edgelist")
	}
	if s.unevenLine > 0 && !s.hasFraction && e.options.Weight == "" && e.options.Format == "" {
		e.notef("rows differ in their number of fields; if each lists a vertex and its neighbours, pass --format adjlist")
	}
	if s.size == nil {
		return nil
	}
	const settle = "pass --header yes to skip it, or --header no to read it as an edge"
	switch fits := s.size.edges == e.count-1 && e.spans(s.size.vertices); {
	case s.size.skipped && s.size.edges != e.count:
		return e.file.ErrorAt(s.size.line, "this looks like a size line that declares %d edges, but %d follow; %s (or --format adjlist for an adjacency list)",
			s.size.edges, e.count, settle)
	case s.size.skipped:
		e.notef("line %d was read as a size line, not as an edge", s.size.line)
		if s.size.vertices != e.Names.Len() {
			e.notef("line %d declares %d vertices, but the edges name %d", s.size.line, s.size.vertices, e.Names.Len())
		}
	case fits && e.named:
		e.notef("line %d was read as an edge; if it counts the vertices and edges, pass --header yes", s.size.line)
	case fits:
		return e.file.ErrorAt(s.size.line, "this may be an edge, or a size line for the %d edges that follow; %s", s.size.edges, settle)
	}
	return nil
}

// spans reports whether the names could number n vertices. The second name may
// be a count of edges, and so lie beyond them.
func (e *edgeRows) spans(n int) bool {
	for i := min(2, e.Names.Len()); i < e.Names.Len(); i++ {
		if number, err := strconv.Atoi(e.Names.At(i)); err != nil || number < 0 || number > n {
			return false
		}
	}
	return e.count > 1
}
