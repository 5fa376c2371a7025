package parse

import (
	"bytes"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/table"
)

// numberedLine is the shape of nearly every line in a large edge list: two
// numbers in plain decimal, then perhaps a weight or a dict. Such lines skip the
// table reader. Any other line goes through it, so this changes only speed.
type numberedLine struct {
	delimiter, other byte // either may stand between the fields
	hasThird         bool
	// The third field is before, a weight if weighted, then after.
	before, after string
	weighted      bool
	fractions     bool // a weight may have a decimal point
}

const weightDict = "{'weight': "

// numberedLine returns the shape of the current row, if its like may skip the
// table reader.
func (e *edgeRows) numberedLine() (line numberedLine, ok bool) {
	rows := e.rows
	if first := rows.Field(0); len(first) == 0 || first[0] > '9' || len(first) > names.MaxDigits || e.prefixes[0] != "" {
		return line, false
	}
	if rows.Place(sourceColumn) != 0 || rows.Place(targetColumn) != 1 || len(rows.Delimiter()) != 1 || !rows.Settled() {
		return line, false
	}
	line.delimiter, line.other = rows.Delimiter()[0], rows.Delimiter()[0]
	if rows.Delimiter() == table.Blanks {
		line.other = '\t'
	}
	switch third := rows.Field(2); {
	case rows.Width() == 2:
		return line, true
	case rows.Width() > 3 || rows.Place(weightColumn) != 2 || !e.wantsWeights():
		return line, false
	case string(third) == "{}":
		line.before = "{}"
	case bytes.HasPrefix(third, []byte(weightDict)) && e.options.Weight == "":
		line.before, line.after, line.weighted, line.fractions = weightDict, "}", true, true
	default:
		line.weighted, line.fractions = true, rows.HasDecimalPoint()
	}
	line.hasThird = true
	return line, true
}

// numberedBatch is some lines, read together so that the cache misses of
// looking up their names overlap.
type numberedBatch struct {
	ends    [names.Batch]uint32
	weights [names.Batch / 2]float64
	lines   int
	size    int // in bytes
}

// readNumberedLines reads lines for as long as they have the given shape.
func (e *edgeRows) readNumberedLines(shape numberedLine) {
	b := &e.batch
	for e.Edges.Len() < csr.MaxEdges {
		// A line with an undeclared vertex is left for the table reader to report.
		if shape.scan(e.file.Peek(1), b); b.lines == 0 || !e.Names.AddNumbers(b.ends[:2*b.lines], e.declared == 0) {
			return
		}
		if shape.weighted {
			for i := range b.lines {
				e.Edges.Add(b.ends[2*i], b.ends[2*i+1], b.weights[i])
			}
		} else {
			for i := range b.lines {
				e.Edges.Add(b.ends[2*i], b.ends[2*i+1], csr.NoWeight)
			}
			e.missingWeights += b.lines
		}
		e.file.Discard(b.size)
		e.count += b.lines
	}
}

// scan fills b from the leading lines of text.
func (shape *numberedLine) scan(text []byte, b *numberedBatch) {
	lines, size := 0, 0
	for ; lines < len(b.weights); lines++ {
		from, at, ok := scanNumber(text, size)
		if !ok || !shape.delimits(text[at]) {
			break
		}
		to, at, ok := scanNumber(text, at+1)
		if ok && shape.hasThird {
			b.weights[lines], at, ok = shape.scanThird(text, at)
		}
		if !ok || text[at] != '\n' {
			break
		}
		b.ends[2*lines], b.ends[2*lines+1], size = from, to, at+1
	}
	b.lines, b.size = lines, size
}

func (shape *numberedLine) delimits(c byte) bool { return c == shape.delimiter || c == shape.other }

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

// scanThird reads a delimiter and a third field that some byte follows.
func (shape *numberedLine) scanThird(text []byte, start int) (weight float64, end int, ok bool) {
	if !shape.delimits(text[start]) {
		return 0, 0, false
	}
	if start, ok = skipText(text, start+1, shape.before); !ok || !shape.weighted {
		return 0, start, ok
	}
	for end = start; end < len(text) && shape.inWeight(text[end]); {
		end++
	}
	weight, err := strconv.ParseFloat(names.View(text[start:end]), 64)
	end, ok = skipText(text, end, shape.after)
	return weight, end, ok && err == nil
}

func (shape *numberedLine) inWeight(c byte) bool {
	return c-'0' <= 9 || c == '.' && shape.fractions || c == '-' || c == 'e'
}

func skipText(text []byte, start int, wanted string) (end int, ok bool) {
	end = start + len(wanted)
	return end, end < len(text) && string(text[start:end]) == wanted
}
