package parse

import "github.com/sanguine-graph/sanguine/internal/textfile"

// dimacs reads the DIMACS challenges' "p edge" (.col) and "p sp" (.gr) files.
func (p *parser) dimacs() error {
	header, _ := p.nextFields('c')
	if string(header.word()) != "p" {
		return p.file.Errorf(`a DIMACS file needs a line such as "p edge 10 20" before its edges`)
	}
	line := p.file.Line()
	p.hasArcs = string(header.word()) == "sp"
	vertices, edges := header.count("count of vertices"), header.count("count of edges")
	if header.err != nil {
		return header.err
	}
	if err := p.checkDeclared(line, vertices, edges); err != nil {
		return err
	}
	for f, ok := p.nextFields('c'); ok; f, ok = p.nextFields('c') {
		switch kind := f.word(); string(kind) {
		case "e", "a":
			p.hasArcs = p.hasArcs || kind[0] == 'a'
			p.edge(f.vertex(vertices), f.vertex(vertices), f.weight())
		case "n", "v", "d", "x": // data about vertices, and generators' settings
			continue
		default:
			f.failf("a DIMACS line starts with c, e, a or n, not %s", textfile.Quote(kind))
		}
		if err := f.end(); err != nil {
			return err
		}
	}
	// Published colouring instances disagree on whether an edge counts twice.
	if listed := p.Edges.Len(); !p.hasArcs && listed > 0 && (edges == 2*listed || listed == 2*edges) {
		p.notef("line %d declares %d edges, but the file lists %d", line, edges, listed)
	} else if listed != edges {
		return p.wrongCount(line, "edges", edges, listed)
	}
	p.addNumbered("", vertices)
	return nil
}
