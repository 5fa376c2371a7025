package parse

import (
	"bytes"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// This file serves the formats that declare a count and number their vertices
// from 1. Those vertices are made last, once the body has borne the count out.

// maxUnused is how many more vertices a file may declare than its edges could
// touch. It keeps a one-line file from claiming gigabytes.
const maxUnused = 10_000_000

// fields walks the words of a line and keeps the first fault.
type fields struct {
	p    *parser
	rest []byte
	err  error
}

// nextFields returns the next line that is neither blank nor starts with mark.
func (p *parser) nextFields(mark byte) (fields, bool) {
	for {
		line, ok := p.file.ReadLine()
		line = bytes.TrimSpace(line)
		if !ok || len(line) > 0 && line[0] != mark {
			return fields{p: p, rest: line}, ok
		}
	}
}

func (f *fields) more() bool { return f.err == nil && len(f.rest) > 0 }

func (f *fields) word() (word []byte) {
	word, f.rest = table.CutField(f.rest, table.Blanks)
	return word
}

func (f *fields) failf(format string, args ...any) {
	if f.err == nil {
		f.err = f.p.file.Errorf(format, args...)
	}
}

func (f *fields) count(what string) int {
	word := f.word()
	n, err := strconv.Atoi(names.View(word))
	if len(word) == 0 {
		f.failf("the %s is missing", what)
	} else if err != nil || n < 0 {
		f.failf("%s is not a valid %s", textfile.Quote(word), what)
	}
	return max(n, 0)
}

// vertex reads a number from 1 to declared, and returns it counted from 0.
func (f *fields) vertex(declared int) uint32 {
	n := f.count("vertex number")
	if n < 1 || n > declared {
		f.failf("vertex %d is outside the declared range, 1 to %d", n, declared)
		return 0
	}
	return uint32(n - 1)
}

// weight returns csr.NoWeight at the end of the line.
func (f *fields) weight() float64 {
	weight, err := parseWeight(names.View(f.word()))
	if err != nil && f.p.wantsWeights() {
		f.failf("%w", err)
	}
	return weight
}

// end returns the line's first fault, which may be a field too many.
func (f *fields) end() error {
	if f.more() {
		f.failf("the line has an extra field, %s", textfile.Quote(f.word()))
	}
	if f.err != nil {
		return f.err
	}
	return f.p.checkLimits()
}

// checkDeclared refuses counts that are past the limits.
func (p *parser) checkDeclared(line, vertices, edges int) error {
	switch {
	case vertices > names.MaxCount:
		return p.file.ErrorAt(line, "%d vertices are more than the limit of %d", vertices, names.MaxCount)
	case edges > csr.MaxEdges:
		return p.file.ErrorAt(line, "%d edges are more than the limit of %d", edges, csr.MaxEdges)
	case vertices > maxUnused+2*edges:
		return p.file.ErrorAt(line, "%d vertices are declared for %d edges; the limit is two for each edge, and %d more", vertices, edges, maxUnused)
	}
	return nil
}

func (p *parser) wrongCount(line int, what string, declared, found int) error {
	return p.file.ErrorAt(line, "this line declares %d %s, but the file has %d; if the file is complete, correct the count", declared, what, found)
}

// addNumbered adds the vertices from prefix+"1" to prefix+count.
func (p *parser) addNumbered(prefix string, count int) {
	name := []byte(prefix)
	for n := range int64(count) {
		name = strconv.AppendInt(name[:len(prefix)], n+1, 10)
		p.vertex(name)
	}
}
