package table

import (
	"bytes"
	"errors"
	"fmt"
)

// Blanks is the delimiter that stands for any run of spaces and tabs.
const Blanks = " "

const maxColumns = 1 << 16

var (
	errOpenQuote  = errors.New("a quote opens here and never closes")
	errAfterQuote = errors.New(`text follows a closing quote; inside quotes, write a quote as ""`)
	errTooWide    = fmt.Errorf("the row has more fields than the limit of %d", maxColumns)
)

// splitter cuts records into cells.
type splitter struct {
	delimiter string
	quotes    bool
	comments  bool // a field from the third on that starts with # ends the row

	cells    [][]byte
	unquoted []byte
}

// split returns the trimmed cells of record up to the last that is not empty.
// They are valid until the next call.
func (s *splitter) split(record []byte) ([][]byte, error) {
	s.cells = s.cells[:0]
	s.unquoted = s.unquoted[:0]
	filled := 0
	for rest := s.skipBlanks(record); len(rest) > 0; rest = s.skipBlanks(rest) {
		var cell []byte
		switch pastNames := len(s.cells) >= 2; {
		case len(s.cells) == maxColumns:
			return nil, errTooWide
		case rest[0] == '"' && s.quotes:
			var err error
			if cell, rest, err = s.cutQuoted(rest); err != nil {
				return nil, err
			}
		case rest[0] == '{' && pastNames && bytes.HasSuffix(trim(rest), []byte("}")):
			// networkx ends a row with a Python dict, and quotes nothing.
			cell = trim(rest)
			rest = nil
		case rest[0] == '#' && pastNames && s.comments && s.delimiter == Blanks:
			rest = nil
		default:
			cell, rest = CutField(rest, s.delimiter)
		}
		s.cells = append(s.cells, cell)
		if len(cell) > 0 {
			filled = len(s.cells)
		}
	}
	return s.cells[:filled], nil
}

func (s *splitter) skipBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) && (s.delimiter == Blanks || !hasPrefix(text, s.delimiter)) {
		text = text[1:]
	}
	return text
}

func (s *splitter) cutQuoted(text []byte) (cell, rest []byte, err error) {
	start := len(s.unquoted)
	for rest = text; len(rest) > 0 && rest[0] == '"'; {
		if len(rest) < len(text) {
			s.unquoted = append(s.unquoted, '"')
		}
		part, after, closed := bytes.Cut(rest[1:], []byte{'"'})
		if !closed {
			return nil, nil, errOpenQuote
		}
		s.unquoted = append(s.unquoted, part...)
		rest = after
	}
	if s.delimiter == Blanks && len(rest) > 0 && isBlank(rest[0]) {
		return s.unquoted[start:], rest, nil
	}
	rest = s.skipBlanks(rest)
	if len(rest) > 0 && !hasPrefix(rest, s.delimiter) {
		return nil, nil, errAfterQuote
	}
	return s.unquoted[start:], rest[min(len(rest), len(s.delimiter)):], nil
}

// CutField returns the first field of text, trimmed, and what follows its
// delimiter. Quotes mean nothing to it, but a Python tuple is one field.
func CutField(text []byte, delimiter string) (field, rest []byte) {
	if delimiter != Blanks {
		end := tupleLength(text)
		i := bytes.Index(text[end:], []byte(delimiter))
		if i < 0 {
			return trim(text), nil
		}
		return trim(text[:end+i]), text[end+i+len(delimiter):]
	}
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	end := tupleLength(text)
	for end < len(text) && !isBlank(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

// tupleLength measures a leading name such as "(0, 1)" or "('a', 2)", which
// networkx gives to the vertices of grids and products. It is 0 for other text.
func tupleLength(text []byte) int {
	const longest = 256
	if len(text) < 2 || text[0] != '(' || bytes.IndexByte([]byte("0123456789-'("), text[1]) < 0 {
		return 0
	}
	depth := 0
	for i, c := range text[:min(len(text), longest)] {
		switch {
		case c == '(':
			depth++
		case c == ')' && depth == 1:
			return i + 1
		case c == ')':
			depth--
		case c == '\t', c == ' ' && text[i-1] != ',':
			return 0
		}
	}
	return 0
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func trim(text []byte) []byte { return bytes.TrimSpace(text) }

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

// A quoted cell may run over line ends, but only so far: a stray quote must
// not swallow the file.
const (
	maxRecordLines = 1000
	maxRecordBytes = 1 << 20
)

// splitLines is split for a record that starts with line and may need more.
func (s *splitter) splitLines(line []byte, more func() ([]byte, bool)) ([][]byte, error) {
	cells, err := s.split(line)
	if !errors.Is(err, errOpenQuote) {
		return cells, err
	}
	record := bytes.Clone(line)
	for n := 1; errors.Is(err, errOpenQuote) && n < maxRecordLines && len(record) < maxRecordBytes; n++ {
		next, ok := more()
		if !ok {
			break
		}
		record = append(append(record, '\n'), next...)
		if bytes.IndexByte(next, '"') >= 0 {
			cells, err = s.split(record)
		}
	}
	return cells, err
}
