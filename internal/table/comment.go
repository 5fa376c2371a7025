package table

import (
	"bytes"
	"strings"
)

// comments remembers the lines that could be a comment or a row, such as one
// that starts with a hashtag.
type comments struct {
	marks       string
	lastComment []byte // the last one above the table
	numbered    bool   // the names in the first rows are all numbers
	skippedRow  int    // the first such line that was skipped
	keptRow     int    // and the first that was read
	markedName  int    // the first line with a name that starts with a mark
}

func (c *comments) isMarked(line []byte) bool {
	for _, first := range line {
		if !isBlank(first) {
			return strings.IndexByte(c.marks, first) >= 0
		}
	}
	return false
}

// isPlainComment reports whether a blank or nothing follows the marks.
func (c *comments) isPlainComment(line []byte) bool {
	if !c.isMarked(line) {
		return false
	}
	rest := bytes.TrimLeft(trim(line), c.marks)
	return len(rest) == 0 || isBlank(rest[0])
}

// isComment judges a line that starts with a mark.
func (r *Reader) isComment(line []byte) bool {
	if r.options.Comment != "" || r.numbered && r.cells == nil {
		return true
	}
	cells, err := r.splitter.split(line)
	r.cells = cells
	dict := len(cells) == 3 && isDict(view(cells[2]))
	if err != nil || r.isPlainComment(line) && !dict || !r.fits() {
		return true
	}
	// Among numbers or in a bare list, it is more often a row commented out.
	if (r.numbered || r.options.Bare && r.header == nil) && (!dict || isNumber(view(cells[0][1:]))) {
		if r.skippedRow == 0 {
			r.skippedRow = r.line
			r.notef("line %d was skipped as a comment; if it is a row, pass --comment none", r.line)
		}
		return true
	}
	if r.keptRow == 0 {
		r.keptRow = r.line
		r.notef("line %d was read as a row; if it is a comment, pass --comment '%c'", r.line, trim(line)[0])
	}
	return false
}

// fits reports whether the current cells would do as a row.
func (r *Reader) fits() bool {
	for i, column := range r.columns {
		if cell := view(r.Bytes(i)); cell == "" && !column.Optional || column.Numeric && !isValue(cell) {
			return false
		}
	}
	return len(r.cells) <= max(r.width, len(r.header), r.required+1)
}

// settleComments is called at the end of the table.
func (r *Reader) settleComments() error {
	if r.skippedRow == 0 || r.markedName == 0 {
		return nil
	}
	return r.file.ErrorAt(r.skippedRow, "this may be a comment or a row, as a name on line %d starts with a comment mark too; pass --comment none or --comment '%s'",
		r.markedName, r.marks)
}
