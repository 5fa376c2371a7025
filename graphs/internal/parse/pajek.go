package parse

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

type pajekReader struct {
	*parser
	section        string
	line, vertices int // of *Vertices
	labels         names.Table
	listed         int // vertices that have a line
	hasEdges       bool
}

// pajek reads the sections *Vertices, *Edges, *Arcs, *Edgeslist and *Arcslist.
func (p *parser) pajek() error {
	r := &pajekReader{parser: p}
	for f, ok := p.nextFields('%'); ok; f, ok = p.nextFields('%') {
		if f.rest[0] == '*' {
			r.startSection(&f)
		} else {
			r.readLine(&f)
		}
		f.rest = nil // positions, shapes and colours
		if err := f.end(); err != nil {
			return err
		}
	}
	// Pajek itself writes an empty *Arcs above *Edges.
	p.hasArcs = p.hasArcs || r.section == "*arcs" && !r.hasEdges
	if r.labels.Len() == r.vertices {
		p.Names = r.labels
		return nil
	}
	if r.listed > 0 {
		p.notef("labels are missing or repeated, so the vertices are named by their numbers")
	}
	if err := p.checkDeclared(r.line, r.vertices, p.Edges.Len()); err != nil {
		return err
	}
	p.addNumbered("", r.vertices)
	return nil
}

func (r *pajekReader) startSection(f *fields) {
	switch r.section = strings.ToLower(string(f.word())); r.section {
	case "*vertices":
		if r.line > 0 {
			f.failf("the file holds a second network; save each on its own")
		}
		r.line = r.file.Line()
		r.vertices = f.count("count of vertices")
		if f.err == nil {
			f.err = r.checkDeclared(r.line, r.vertices, csr.MaxEdges)
		}
	case "*edges", "*edgeslist":
		r.hasEdges = true
	case "*network", "*arcs", "*arcslist":
	default:
		f.failf("the Pajek section %s is not supported", textfile.Quote(r.section))
	}
}

func (r *pajekReader) readLine(f *fields) {
	arc := strings.HasPrefix(r.section, "*arcs")
	switch r.section {
	case "*vertices":
		r.readVertex(f)
	case "*edges", "*arcs":
		from := f.vertex(r.vertices)
		to := f.vertex(r.vertices)
		weight, err := strconv.ParseFloat(names.View(f.word()), 64)
		if err != nil {
			weight = csr.NoWeight // a drawing attribute
		}
		r.edgeOrArc(from, to, weight, arc)
	case "*edgeslist", "*arcslist":
		for from := f.vertex(r.vertices); f.more(); {
			r.edgeOrArc(from, f.vertex(r.vertices), csr.NoWeight, arc)
		}
	default:
		f.failf("a Pajek file starts with *Vertices")
	}
}

func (r *pajekReader) readVertex(f *fields) {
	vertex := f.vertex(r.vertices)
	rest := bytes.TrimSpace(f.rest)
	label := f.word()
	if len(rest) > 0 && rest[0] == '"' {
		// The closing quote is the one before a space: networkx escapes nothing.
		label, _, _ = bytes.Cut(rest[1:], []byte(`" `))
		if len(label) == len(rest)-1 {
			label = bytes.TrimSuffix(label, []byte{'"'})
		}
	}
	r.listed++
	if len(label) > 0 && int(vertex) == r.labels.Len() {
		r.labels.Add(names.View(label))
		if r.labels.Err() != nil {
			f.failf("%w", r.labels.Err())
		}
	}
}
