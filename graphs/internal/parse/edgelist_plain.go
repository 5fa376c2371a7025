package parse

import (
	"bytes"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/internal/table"
)

// Plain lines are read in blocks, which double for as long as every line is
// plain. A block of several pieces is read in parallel, and only the new names
// are then added in order.
const (
	firstBlockBytes = 4 << 10
	leastPieceBytes = 32 << 10
	mostPieceBytes  = 256 << 10
	mostPieces      = 8
	// mostRest is how many rows may pass before plain lines are tried again.
	mostRest = 256

	weightDict = "{'weight': "
)

// plainReader is the state of the fast path.
type plainReader struct {
	shape        plainLine
	pieces       [mostPieces]piece
	rest, rested int // rows
}

// tryPlainLines reads the lines ahead that have the shape of the current row.
func (e *edgeRows) tryPlainLines() {
	r := &e.plain
	if r.rested < r.rest {
		r.rested++
		return
	}
	before := e.count
	if e.learnShape(&r.shape) {
		e.readPlainLines()
	}
	r.rested = 0
	r.rest = min(2*r.rest+1, mostRest)
	if e.count > before {
		r.rest = 0
	}
}

// learnShape reports whether lines like the current row may skip the table reader.
func (e *edgeRows) learnShape(shape *plainLine) bool {
	rows := e.rows
	delimiter := rows.Delimiter()
	if len(delimiter) != 1 || strings.Contains("0123456789.-e", delimiter) || !rows.Settled() || e.count == 0 || e.needsEveryRow() {
		return false
	}
	*shape = plainLine{roles: shape.roles[:0]}
	for range rows.Width() {
		shape.roles = append(shape.roles, ignoredField)
	}
	shape.roles[rows.Place(sourceColumn)] = sourceField
	shape.roles[rows.Place(targetColumn)] = targetField
	shape.delimits[delimiter[0]] = true
	if delimiter == table.Blanks {
		shape.delimits['\t'] = true
	}
	shape.endsField = shape.delimits
	shape.endsField['\n'] = true
	for _, c := range []byte(`"({#` + e.options.Comment + "%") {
		shape.special[c] = true
	}
	// It goes by the place, since this row's cell may be empty where the next ones' are not.
	place := rows.Place(weightColumn)
	if place < 0 || place >= rows.Width() || !e.wantsWeights() {
		return true
	}
	shape.roles[place] = weightField
	switch cell := rows.Field(place); {
	case string(cell) == "{}":
		shape.before = "{}"
	case bytes.HasPrefix(cell, []byte(weightDict)) && e.options.Weight == "":
		shape.before = weightDict
		shape.after = "}"
		shape.weighted = true
		shape.fractions = true
	default:
		shape.weighted = true
		shape.fractions = rows.HasDecimalPoint()
	}
	return true
}

// needsEveryRow reports whether rows hold more than the fast path reads.
func (e *edgeRows) needsEveryRow() bool {
	if e.prefixes[0] != "" || e.vertexRows != nil || e.rows.Place(typeColumn) >= 0 || e.cells.keepsAny() {
		return true
	}
	// A repeat of the header is found by a name that is not known.
	if header := e.rows.Header(); header != nil && e.rows.Place(sourceColumn) < len(header) {
		_, known := e.Names.Find(header[e.rows.Place(sourceColumn)])
		return known
	}
	return false
}

func (e *edgeRows) readPlainLines() {
	workers := min(runtime.GOMAXPROCS(0), mostPieces)
	header := e.rows.Header()
	admits := func(name string) bool { return e.declared == 0 && !slices.Contains(header, name) }
	for size := firstBlockBytes; e.limitPassed() == nil && e.Edges.Len() < csr.MaxEdges; size = min(2*size, workers*mostPieceBytes) {
		block := e.file.Peek(size)
		block = block[:min(len(block), size)]
		pieces := e.plain.pieces[:min(workers, 1+len(block)/leastPieceBytes)]
		if cutPieces(block, pieces) == 0 {
			return
		}
		var group sync.WaitGroup
		for i := range pieces[1:] {
			group.Go(func() { e.plain.shape.read(&pieces[i+1], &e.Names, admits) })
		}
		e.plain.shape.read(&pieces[0], &e.Names, admits)
		group.Wait()
		for i := range pieces {
			e.addPiece(&pieces[i])
			if pieces[i].size < len(pieces[i].text) {
				return
			}
		}
	}
}

// cutPieces shares out the whole lines of block, and returns their size.
func cutPieces(block []byte, pieces []piece) int {
	start := 0
	for i := range pieces {
		end := 1 + bytes.LastIndexByte(block[:(i+1)*len(block)/len(pieces)], '\n')
		pieces[i].text = block[start:end]
		start = end
	}
	return start
}

func (e *edgeRows) addPiece(p *piece) {
	for _, name := range p.unknown {
		if int(name.at) < len(p.ends) {
			p.ends[name.at] = e.Names.AddKey(p.text, name.key)
		}
	}
	lines := len(p.ends) / 2
	if p.size == len(p.text) && p.size >= leastPieceBytes {
		// Fresh memory is slow to touch, so the workers had better do that.
		e.Edges.Adopt(p.ends, p.weights)
		p.ends = nil
		p.weights = nil
	} else {
		e.Edges.AddAll(p.ends, p.weights)
	}
	if !e.plain.shape.weighted {
		e.missingWeights += lines
	}
	e.count += lines
	e.file.Discard(p.size)
}
