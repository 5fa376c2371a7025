package parse

import (
	"regexp"
	"strconv"
)

// A KONECT file opens with "% sym unweighted" and then, in most, the counts of
// edges and of the vertices on each side.
var konectHeader = regexp.MustCompile(`^\s*%\s*(sym|asym|bip)[ \t]*(\w*).*\n(?:\s*%[ \t]*(\d+)(?:[ \t]+(\d+)[ \t]+(\d+))?[ \t]*\n)?`)

func (p *parser) konect() error {
	m := konectHeader.FindStringSubmatch(string(p.leadingComments('%')))
	if m == nil {
		return p.file.ErrorAt(1, `a KONECT file starts with "%% sym", "%% asym" or "%% bip"; for plain edges, pass --format edgelist`)
	}
	rows := &edgeRows{bare: true, fixed: true}
	sides := m[4:5]
	p.hasArcs = m[1] == "asym"
	if m[1] == "bip" {
		p.prefixes = [2]string{"L", "R"}
		sides = m[4:6]
		p.notef("each side of this bipartite graph counts from 1, so the vertices are named L1, L2, ... and R1, R2, ...")
	}
	if m[2] == "unweighted" && p.options.Weight == "" {
		p.options.Weight = "none" // a third column only holds the place before a timestamp
	}
	if err := p.readEdgeRows(rows); err != nil {
		return err
	}
	if edges, err := strconv.Atoi(m[3]); err == nil && edges != p.Edges.Len() {
		p.notef("the header declares %d edges, but the file has %d", edges, p.Edges.Len())
	}
	if m[4] == "" || m[1] != "bip" && p.options.Bipartite {
		return nil
	}
	declared := 0
	for i, side := range sides {
		count, _ := strconv.Atoi(side)
		if err := p.checkDeclared(2, count, p.Edges.Len()); err != nil {
			return err
		}
		p.addNumbered(p.prefixes[i], count)
		declared += count
	}
	if declared != p.Names.Len() {
		p.notef("the header declares %d vertices, but the edges name %d more", declared, p.Names.Len()-declared)
	}
	return nil
}
