package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 30

const eitherHeader = "pass --header yes or --header no"

// findHeader returns the header, which has no cells if there is none, and the
// sampled rows below it.
func (r *Reader) findHeader(s *sample) (header row, body []row, err error) {
	if r.options.Header == "no" || len(s.evidence()) == 0 {
		return row{}, s.rows, nil
	}
	if r.file.Columns() != nil {
		return s.rows[0], s.rows[1:], nil
	}
	if at := r.namedHeader(s.rows); at >= 0 && r.options.IsKey != nil {
		if at == 0 || !r.options.IsKey(s.rows[0].cell(0)) {
			return s.rows[at], s.rows[at+1:], nil
		}
	} else if at >= 0 {
		return s.rows[at], s.rows[at+1:], r.confirmNamed(s, at)
	}
	if header, ok := r.commentedHeader(s); ok || len(s.rows) == 0 {
		return header, s.rows, nil
	}
	if r.options.IsKey != nil {
		header, body = r.findKeyedHeader(s)
		return header, body, nil
	}
	// A title is narrower than the table under it.
	at := slices.IndexFunc(s.rows, func(row row) bool { return len(row.cells) >= s.width })
	header = s.rows[at]
	body = s.rows[at+1:]
	switch evidence := r.weigh(header, body); {
	case evidence == certain && (at == 0 || !r.options.Bare || !r.fitsInOrder(s.rows[0].cells)):
		if header.cell(0) != "" && !r.namesAny(header.cells) {
			r.watchHeader(header) // it may be a row with a spoilt number
		}
		return header, body, nil
	case evidence == likely && (r.options.Header == "yes" || at == 0 && s.delimiter != Blanks):
		r.watchHeader(header)
		return header, body, nil
	case r.options.Header == "yes":
		return s.rows[0], s.rows[1:], nil
	case evidence == likely && at == 0:
		return row{}, nil, r.file.ErrorAt(header.line, "%s may be a header or a row; %s", quoteRow(header.cells), eitherHeader)
	}
	if !r.options.Bare {
		r.watchFirstRow(s.rows)
	}
	return row{}, s.rows, nil
}

// namedHeader returns the first row that names every required column, or -1.
func (r *Reader) namedHeader(rows []row) int {
	if r.options.Header == "no" {
		return -1
	}
	return slices.IndexFunc(rows[:min(len(rows), maxTitleRows)], func(row row) bool {
		return r.namesAll(row.cells) && !slices.ContainsFunc(row.cells, isDict)
	})
}

// confirmNamed makes sure that a row of known headers is not data, as in a
// graph with vertices called "source" and "target".
func (r *Reader) confirmNamed(s *sample, at int) error {
	header := s.rows[at]
	chosen := slices.ContainsFunc(r.columns, func(c Column) bool { return c.Chosen != "" && c.number() == 0 })
	if r.options.Header == "yes" || chosen || r.weigh(header, s.rows[at+1:]) == certain {
		return nil
	}
	doubtful := slices.ContainsFunc(header.cells, isNumber) && r.fitsInOrder(header.cells)
	if at > 0 {
		above := s.rows[at-1]
		adjoins := above.line+above.lines == header.line
		doubtful = doubtful || adjoins && len(above.cells) == len(header.cells) && r.fitsInOrder(above.cells)
	}
	if doubtful {
		return r.file.ErrorAt(header.line, "%s may be a header or a row; %s", quoteRow(header.cells), eitherHeader)
	}
	if r.options.Bare && s.delimiter == Blanks && !holdsNumbers(s.rows[at+1:], 0) {
		r.watchHeader(header)
	} else if r.options.Bare {
		r.suspicion = &suspicion{row: header, takenAsHeader: true}
	}
	return nil
}

// commentedHeader finds a header behind a comment mark, where numpy and SNAP
// put it.
func (r *Reader) commentedHeader(s *sample) (row, bool) {
	candidates := s.marked[:min(len(s.marked), 1)]
	if len(r.lastComment) > 0 {
		for _, text := range [][]byte{r.lastComment[1:], r.lastComment} {
			cells, _ := s.split(text)
			candidates = append(slices.Clip(candidates), row{cells: texts(cells), line: r.file.Line(), lines: 1})
		}
	}
	for _, candidate := range candidates {
		if len(candidate.cells) == s.width && r.namesAll(candidate.cells) {
			return candidate, true
		}
	}
	return row{}, false
}

type evidence int

const (
	absent evidence = iota
	likely
	certain
)

// weigh says how surely first is a header, whether or not its names are known:
// a header has text where the rows below have numbers.
func (r *Reader) weigh(first row, body []row) evidence {
	if first.cell(0) == "" && len(first.cells) > r.required && holdsNumbers(body, 0) {
		return certain // pandas and R leave their index column unnamed
	}
	found := absent
	for i, cell := range first.cells {
		switch {
		case isNumber(cell) || isDict(cell):
			return absent
		case holdsNumbers(body, i) && !isValue(cell):
			found = max(found, likely)
			if i >= r.required || r.columns[i].Numeric {
				found = certain
			}
		}
	}
	if !r.options.Bare && r.namesAny(first.cells) {
		found = max(found, likely)
	}
	return found
}

// suspicion is a guess about one line that the rest of the table can overturn.
// The words of a header appear nowhere else; the names of a row usually do.
type suspicion struct {
	row
	takenAsHeader bool
}

func (r *Reader) watchHeader(header row) {
	if r.options.Header == "" {
		r.suspicion = &suspicion{row: header, takenAsHeader: true}
		r.notef("line %d, %s, was taken for a header; if it is not, pass --header no", header.line, quoteRow(header.cells))
	}
}

// watchFirstRow suspects a first row of words, when nothing shows it is data.
func (r *Reader) watchFirstRow(rows []row) {
	if len(rows) < 2 {
		return
	}
	first := rows[0]
	if slices.Equal(first.cells, []string{"0", "1", "2"}) {
		r.notef("line %d was read as a row; if it is the header that pandas gives to unnamed columns, pass --header yes", first.line)
	}
	for i, cell := range first.cells {
		if len(cell) < 2 || isValue(cell) || hasDigit(cell) && hasDigit(rows[1].cell(i)) {
			return
		}
	}
	r.suspicion = &suspicion{row: first}
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

// testSuspicion looks for the suspected line's words in the current row.
func (r *Reader) testSuspicion() error {
	s := r.suspicion
	for i := range r.required {
		if r.columns[i].Numeric || r.line == s.line || !slices.Contains(s.cells, view(r.Bytes(i))) {
			continue
		}
		r.suspicion = nil
		if s.takenAsHeader {
			return r.file.ErrorAt(s.line, "%s looks like a header, but line %d has %s as a name; %s",
				quoteRow(s.cells), r.line, textfile.Quote(r.Bytes(i)), eitherHeader)
		}
		break
	}
	return nil
}

// settleSuspicion is called at the end of the table.
func (r *Reader) settleSuspicion() error {
	if s := r.suspicion; s != nil && !s.takenAsHeader {
		return r.file.ErrorAt(s.line, "%s may be a header, as its words appear nowhere else; %s", quoteRow(s.cells), eitherHeader)
	}
	return nil
}

func quoteRow(cells []string) string {
	const most = 12
	quoted := make([]string, 0, most)
	for _, cell := range cells[:min(len(cells), most)] {
		quoted = append(quoted, textfile.Quote(cell))
	}
	if len(cells) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(cells)-most))
	}
	return strings.Join(quoted, ", ")
}
