package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// The layout is judged from this much of the table.
const (
	sampleBytes = 64 << 10
	sampleRows  = 200
)

type row struct {
	cells       []string
	line, lines int  // where it starts, and how many lines it takes
	quoted      bool // it starts with a quote
}

func (r row) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// sample is the head of a table as one splitter sees it.
type sample struct {
	splitter
	rows   []row // without blank rows and comments
	marked []row // the lines above rows that start with a comment mark
	width  int   // of most rows
}

// peekLines returns the whole lines at the head of the file, unconsumed.
func (r *Reader) peekLines() [][]byte {
	head := r.file.Peek(sampleBytes)
	if len(head) >= sampleBytes {
		head = head[:sampleBytes]
		if end := bytes.LastIndexByte(head, '\n'); end > 0 {
			head = head[:end]
		}
	}
	return bytes.Split(head, []byte{'\n'})
}

func (r *Reader) sampleWith(lines [][]byte, delimiter string, quotes bool) *sample {
	s := &sample{splitter: splitter{delimiter: delimiter, quotes: quotes, comments: r.marks != ""}}
	taken := 0
	next := func() ([]byte, bool) {
		if taken == len(lines) {
			return nil, false
		}
		taken++
		return lines[taken-1], true
	}
	for line, ok := next(); ok && len(s.rows) < sampleRows; line, ok = next() {
		first := taken
		if r.isMarked(line) {
			if cells, _ := s.split(line); len(s.rows) == 0 && len(s.marked) < sampleRows {
				s.marked = append(s.marked, row{cells: texts(cells), line: r.file.Line() + first, lines: 1})
			}
		} else if cells, _ := s.splitLines(line, next); len(cells) > 0 {
			s.rows = append(s.rows, row{cells: texts(cells), line: r.file.Line() + first, lines: taken - first + 1, quoted: line[0] == '"'})
		}
	}
	counts := map[int]int{}
	for _, row := range s.evidence() {
		counts[len(row.cells)]++
		if counts[len(row.cells)] >= counts[s.width] {
			s.width = len(row.cells)
		}
	}
	return s
}

// evidence is rows, unless every line starts with a mark, as hashtags do.
func (s *sample) evidence() []row {
	if len(s.rows) == 0 {
		return s.marked
	}
	return s.rows
}

func texts(cells [][]byte) []string {
	out := make([]string, len(cells))
	for i, cell := range cells {
		out[i] = string(cell)
	}
	return out
}

var (
	spacedDelimiter = regexp.MustCompile(`^\S+( [-<>=:~]+ )\S`)
	oddDelimiter    = regexp.MustCompile(`^[\pL\pN_.]+(->|--|=>|[:~^!$&*+=>@/\\\x01\x1f]+)[\pL\pN]`)
)

// chooseSample tries each likely delimiter and keeps the one that fits best.
func (r *Reader) chooseSample(lines [][]byte, given string) *sample {
	candidates := []string{given}
	if given == "" {
		candidates = likelyDelimiters(r.firstUnmarked(lines))
	}
	var best *sample
	bestScore := -1
	tied := false
	for _, delimiter := range candidates {
		s := r.sampleWith(lines, delimiter, true)
		if r.options.Bare {
			if literal := r.sampleWith(lines, delimiter, false); !r.needsQuotes(s, literal) {
				s = literal
			}
		}
		// On a tie, blanks win only if nothing else could be meant.
		if score := r.score(s); score > bestScore || score == bestScore && delimiter == Blanks && s.allValues() {
			best = s
			bestScore = score
			tied = false
		} else if score == bestScore && delimiter == Blanks && best.width >= 2 {
			tied = !slices.EqualFunc(s.rows, best.rows, func(a, b row) bool { return slices.Equal(a.cells, b.cells) })
		}
	}
	if tied && r.options.Bare && r.namedHeader(best.rows) < 0 {
		r.notef("fields were split at %q, though spaces would do as well; if that is wrong, pass --delimiter space", best.delimiter)
	}
	if given == "" && bestScore == 0 {
		return r.sampleWith(lines, Blanks, !r.options.Bare)
	}
	return best
}

func (r *Reader) firstUnmarked(lines [][]byte) []byte {
	for _, line := range lines {
		if len(trim(line)) > 0 && !r.isMarked(line) {
			return line
		}
	}
	return nil
}

// likelyDelimiters lists the usual ones, and any that line suggests.
func likelyDelimiters(line []byte) []string {
	delimiters := []string{"\t", ";", ",", "|"}
	if m := spacedDelimiter.FindSubmatch(line); m != nil {
		delimiters = append(delimiters, string(m[1]))
	}
	delimiters = append(delimiters, Blanks)
	if m := oddDelimiter.FindSubmatch(line); m != nil {
		delimiters = append(delimiters, string(m[1]))
	}
	return delimiters
}

// needsQuotes decides whether the quotes of a bare list enclose names, or are
// part of them as in what networkx writes.
func (r *Reader) needsQuotes(quoted, literal *sample) bool {
	if len(literal.rows) > 0 && isDict(literal.rows[0].cell(2)) {
		return false
	}
	if literal.delimiter != Blanks && len(quoted.rows) == len(literal.rows) || r.score(quoted) > r.score(literal) {
		return true
	}
	enclosed := 0
	for _, row := range literal.rows {
		for _, cell := range row.cells {
			if cell != "" && (cell[0] == '"' || cell[len(cell)-1] == '"') {
				enclosed++
			} else if !isValue(cell) {
				return false
			}
		}
	}
	return enclosed > 1 && len(quoted.rows) == len(literal.rows)
}

// score is higher the more the sample looks like the table that is wanted.
func (r *Reader) score(s *sample) int {
	const perRow = 4
	score := 0
	if at := r.namedHeader(s.rows); at >= 0 {
		score += (perRow + 1) * sampleRows
	}
	for _, row := range s.evidence() {
		if len(row.cells) < r.required || slices.ContainsFunc(row.cells[:r.required], endsInDict) {
			continue
		}
		score += 2
		if r.options.IsKey != nil && slices.ContainsFunc(row.cells, r.options.IsKey) {
			score += perRow
		}
		if len(row.cells) == s.width {
			score++
		}
		if r.fitsInOrder(row.cells) {
			score++
		}
	}
	return score
}

func endsInDict(cell string) bool {
	return len(cell) > 2 && strings.HasSuffix(cell, "{}") || strings.Contains(cell, "{'")
}

// fitsInOrder reports whether cells could be a row of a table without a header.
func (r *Reader) fitsInOrder(cells []string) bool {
	for i, column := range r.columns {
		cell := row{cells: cells}.cell(i)
		if cell == "" && !column.Optional || column.Numeric && !isValue(cell) {
			return false
		}
	}
	return true
}

func (s *sample) allValues() bool {
	for _, row := range s.rows {
		if slices.ContainsFunc(row.cells, func(cell string) bool { return !isValue(cell) || cell[len(cell)-1] == ',' }) {
			return false
		}
	}
	return true
}

// holdsNumbers reports whether column i of rows has numbers and no text.
func holdsNumbers(rows []row, i int) bool {
	some := false
	for _, row := range rows {
		if isNumber(row.cell(i)) {
			some = true
		} else if !isValue(row.cell(i)) {
			return false
		}
	}
	return some
}
