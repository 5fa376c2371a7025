package parse

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// metisHeader is the line "vertices edges [format [constraints]]".
type metisHeader struct {
	line, vertices, edges int
	leading               int // numbers about the vertex itself, before its neighbours
	weighted              bool
}

// metis reads a file whose i-th line lists the neighbours of vertex i.
func (p *parser) metis() error {
	h, err := p.metisHeader()
	if err != nil {
		return err
	}
	// Each edge is listed from both ends, so the two halves must cancel.
	var balance uint64
	var vertex, listed, loops int
	for line, ok := p.file.ReadLine(); ok; line, ok = p.file.ReadLine() {
		f := fields{p: p, rest: bytes.TrimSpace(line)}
		if f.more() && f.rest[0] == '%' || !f.more() && vertex == h.vertices {
			continue
		}
		if vertex == h.vertices {
			return p.file.Errorf("line %d declares only %d vertices; if this is not METIS, pass --format", h.line, h.vertices)
		}
		for i := 0; i < h.leading && f.err == nil; i++ {
			f.count("vertex weight")
		}
		for f.more() {
			neighbor := f.vertex(h.vertices)
			weight := csr.NoWeight
			if h.weighted {
				if !f.more() {
					f.failf("the last neighbour has no weight")
				}
				weight = f.weight()
			}
			if int(neighbor) == vertex {
				loops++
			}
			// The later of an edge's two entries stands for both.
			if int(neighbor) <= vertex || p.options.Directed {
				p.edge(uint32(vertex), neighbor, weight)
			}
			listed++
			balance += scramble(uint32(vertex), neighbor) - scramble(neighbor, uint32(vertex))
		}
		if err := f.end(); err != nil {
			return err
		}
		vertex++
	}
	switch found := (listed + loops) / 2; {
	case balance != 0 && vertex == h.vertices:
		return p.file.ErrorAt(0, "some edge is listed from only one end; if this is not METIS, pass --format")
	case balance != 0:
		return p.wrongCount(h.line, "vertices", h.vertices, vertex)
	case found != h.edges && listed/2 != h.edges:
		return p.wrongCount(h.line, "edges", h.edges, found)
	case vertex < h.vertices: // editors drop blank lines at the end
		p.notef("line %d declares %d vertices, but only %d have a line; the rest were given no edges", h.line, h.vertices, vertex)
	}
	p.addNumbered("", h.vertices)
	return nil
}

func (p *parser) metisHeader() (metisHeader, error) {
	f, _ := p.nextFields('%')
	h := metisHeader{line: p.file.Line(), vertices: f.count("METIS count of vertices"), edges: f.count("METIS count of edges")}
	code := 0
	constraints := 1
	if f.more() {
		code = f.count("METIS format code")
	}
	if f.more() {
		constraints = f.count("count of vertex weights")
	}
	sizes := code / 100
	vertexWeights := code / 10 % 10
	edgeWeights := code % 10
	if max(sizes, vertexWeights, edgeWeights) > 1 {
		f.failf("%d is not a METIS format code; if this is not METIS, pass --format", code)
	}
	h.leading = sizes + vertexWeights*constraints
	h.weighted = edgeWeights == 1
	if err := f.end(); err != nil {
		return h, err
	}
	return h, p.checkDeclared(h.line, h.vertices, h.edges)
}

// scramble hashes an arc.
func scramble(from, to uint32) uint64 { return hashing.Mix(uint64(from)<<32 | uint64(to)) }

var metisTop = regexp.MustCompile(`^(?:\s*%.*\n)*\s*((\d+)[ \t]+[1-9]\d*(?:[ \t]+[01]{1,3}(?:[ \t]+\d+)?)?)[ \t]*\n`)

// looksLikeMETIS judges a file that has no telling name. A short one must parse
// in full. A long one must have a line too wide for an edge, and no more lines
// than it declares; its counts are checked as it is read.
func looksLikeMETIS(head []byte) bool {
	top := metisTop.FindSubmatch(head)
	if top == nil {
		return false
	}
	vertices, _ := strconv.Atoi(string(top[2]))
	body := head[len(top[0]):]
	lines := bytes.Count(body, []byte{'\n'})
	if len(head) == headBytes {
		widest := max(3, len(bytes.Fields(top[1])))
		return lines < vertices && slices.ContainsFunc(bytes.SplitN(body, []byte{'\n'}, 1000)[:min(lines, 999)], func(line []byte) bool {
			return !bytes.ContainsAny(line, "#%{") && len(bytes.Fields(line)) > widest
		})
	}
	if vertices > lines+1 {
		return false
	}
	file, err := textfile.New(bytes.NewReader(head), "", "")
	if err != nil {
		return false
	}
	defer file.Close()
	trial := &parser{Graph: &Graph{}, file: file}
	if trial.metis() != nil {
		return false
	}
	for _, edge := range trial.Edges.All() {
		if edge.From == edge.To {
			return false
		}
	}
	return true
}
