package table

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// This file serves tables whose first wanted column names things that the
// caller knows already, through Options.IsKey. That settles what is otherwise
// a guess: the delimiter, whether there is a header, and which column it is.

// Beside returns the options for a keyed table in f that goes with the table
// that o describes. The two need not have the same layout.
func (o Options) Beside(f *textfile.File, isKey func(string) bool) Options {
	head := f.Peek(sampleBytes)
	beside := Options{Decimal: o.Decimal, Comment: o.Comment, IsKey: isKey}
	if o.Separator() != Blanks && len(NewGlance(head, len(head) >= sampleBytes, o).Top()) > 1 {
		beside.Delimiter = o.Delimiter
	}
	return beside
}

// findKeyedHeader is findHeader for a keyed table.
func (r *Reader) findKeyedHeader(s *sample) (header row, body []row) {
	isKey := r.options.IsKey
	// A title is narrower than the table, and names no key.
	at := slices.IndexFunc(s.rows, func(row row) bool { return len(row.cells) >= s.width || isKey(row.cell(0)) })
	header = s.rows[at]
	body = s.rows[at+1:]
	hasNumber := slices.ContainsFunc(header.cells, isNumber)
	switch first := header.cell(0); {
	case first == "", r.weigh(header, body) == certain:
	case isKey(first), isNumber(first):
		return row{}, s.rows
	case r.namesAny(header.cells):
	case hasNumber && (len(body) == 0 || !isYear(header.cell(1))):
		return row{}, s.rows
	case !holdsNumbers(body, 0):
		r.notef("line %d, %s, was taken for a header; if it is not, put one above it", header.line, quoteRow(header.cells))
	}
	return header, body
}

// isYear knows the one kind of number that often heads a column.
func isYear(text string) bool {
	return len(text) == 4 && text >= "1900" && text < "2100" && isNumber(text)
}

// placeKey prefers a column that holds keys to one that is only named so.
func (r *Reader) placeKey(header row, body []row) {
	holdsKeys := func(at int) bool {
		distinct := map[string]bool{}
		known := false
		for _, row := range body {
			distinct[row.cell(at)] = true
			known = known || r.options.IsKey(row.cell(at))
		}
		return known && (at == r.places[0] || len(distinct) == len(body))
	}
	named := r.places[0]
	if named >= 0 && holdsKeys(named) {
		return
	}
	// An unnamed first column numbers the rows, or else it is pandas' index of keys.
	order := make([]int, 0, len(header.cells))
	for at, name := range header.cells {
		if !IsIndex(name) && !slices.Contains(r.places[1:], at) {
			order = append(order, at)
		}
	}
	if len(header.cells) > 0 && IsIndex(header.cells[0]) {
		if countsUp(body) && len(header.cells) > r.required {
			order = append(order, 0)
		} else {
			order = slices.Insert(order, 0, 0)
		}
	}
	found := slices.IndexFunc(order, holdsKeys)
	switch {
	case found >= 0:
		r.places[0] = order[found]
	case named < 0 && len(order) > 0:
		r.places[0] = order[0]
	}
	if found > 0 || found == 0 && (named >= 0 || r.places[0] > 0 && len(header.cells) > r.required+1) {
		r.notef("column %q was read as the %s", header.cells[r.places[0]], r.columns[0].Names[0])
	}
}
