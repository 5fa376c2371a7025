package parse

import (
	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/table"
)

// numberedLine is the shape of nearly every line in a large edge list: two
// numbers in plain decimal, then perhaps an empty dict. Such lines skip the
// table reader. Any other line goes through it, so this changes only speed.
type numberedLine struct {
	delimiter, other byte // either may stand between the fields
	emptyDict        bool
}

// numberedLine returns the shape of the current row, if its like may skip the
// table reader.
func (e *edgeRows) numberedLine() (line numberedLine, ok bool) {
	rows := e.rows
	line.emptyDict = string(rows.Bytes(weightColumn)) == "{}"
	if rows.Width() != 2 && (rows.Width() != 3 || !line.emptyDict) || e.prefixes[0] != "" {
		return line, false
	}
	if rows.Place(sourceColumn) != 0 || rows.Place(targetColumn) != 1 || len(rows.Delimiter()) != 1 || !rows.Settled() {
		return line, false
	}
	line.delimiter, line.other = rows.Delimiter()[0], rows.Delimiter()[0]
	if rows.Delimiter() == table.Blanks {
		line.other = '\t'
	}
	return line, true
}

// readNumberedLines reads lines for as long as they have the given shape, and
// returns how many. With known, it stops before a batch that has a new vertex.
func (p *parser) readNumberedLines(shape numberedLine, known bool) (count int) {
	// Looking up a batch at a time lets the cache misses overlap.
	var batch [512]uint32
	for p.Edges.Len() < csr.MaxEdges {
		ends, size := shape.scan(p.file.Peek(64), batch[:0])
		if len(ends) == 0 || !p.Names.AddNumbers(ends, !known) {
			break
		}
		for i := 0; i < len(ends); i += 2 {
			p.Edges.Add(ends[i], ends[i+1])
		}
		p.file.Discard(size)
		count += len(ends) / 2
	}
	p.missingWeights += count
	return count
}

// scan fills ends from the leading lines of text, and returns their size.
func (shape numberedLine) scan(text []byte, ends []uint32) (_ []uint32, size int) {
	for len(ends) < cap(ends) {
		from, at, ok := scanNumber(text, size)
		if !ok || !shape.delimits(text[at]) {
			break
		}
		to, at, ok := scanNumber(text, at+1)
		if !ok {
			break
		}
		if shape.emptyDict {
			if at+3 >= len(text) || !shape.delimits(text[at]) || text[at+1] != '{' || text[at+2] != '}' {
				break
			}
			at += 3
		}
		if text[at] != '\n' {
			break
		}
		ends, size = append(ends, from, to), at+1
	}
	return ends, size
}

func (shape numberedLine) delimits(c byte) bool { return c == shape.delimiter || c == shape.other }

// scanNumber reads a number in plain decimal that some byte follows.
func scanNumber(text []byte, start int) (n uint32, end int, ok bool) {
	for end = start; end < len(text); end++ {
		digit := text[end] - '0'
		if digit > 9 {
			digits := end - start
			return n, end, digits == 1 || digits > 1 && digits <= names.MaxDigits && text[start] != '0'
		}
		n = 10*n + uint32(digit)
	}
	return 0, end, false
}
