package parse

import "github.com/sanguine-graph/sanguine/internal/textfile"

// dimacs reads the DIMACS challenges' "p edge" (.col), "p sp" (.gr) and
// "p max" (.max) files.
func (p *parser) dimacs() error {
	header, _ := p.nextFields('c')
	if string(header.word()) != "p" {
		return p.file.Errorf(`a DIMACS file needs a line such as "p edge 10 20" before its edges`)
	}
	line := p.file.Line()
	problem := string(header.word())
	p.hasArcs = problem == "sp" || problem == "max"
	terminals := map[string]uint32{}
	vertices := header.count("count of vertices")
	edges := header.count("count of edges")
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
		case "n":
			if problem != "max" {
				continue
			}
			f.terminal(vertices, terminals)
		case "v", "d", "x": // data about vertices, and generators' settings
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
	if len(terminals) == 2 {
		p.Terminals = &[2]uint32{terminals["s"], terminals["t"]}
	} else if problem == "max" {
		p.notef(`a max-flow file names its source and sink in lines such as "n 1 s" and "n 9 t", and this one does not`)
	}
	p.addNumbered("", vertices)
	return nil
}

// terminal reads the rest of "n 1 s" or "n 9 t".
func (f *fields) terminal(vertices int, terminals map[string]uint32) {
	vertex := f.vertex(vertices)
	role := string(f.word())
	if role != "s" && role != "t" {
		f.failf("a vertex of a max-flow file is marked s or t, not %s", textfile.Quote(role))
	}
	if earlier, marked := terminals[role]; marked && earlier != vertex {
		f.failf("vertex %d is marked %s already", earlier+1, role)
	}
	terminals[role] = vertex
}
