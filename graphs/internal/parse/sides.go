package parse

import "strings"

// twoSided is the state of a graph whose sources and targets are different vertices.
type twoSided struct {
	prefixes [2]string // of the names on each side; empty if there are no sides
	scratch  []byte
}

// nameSides sets the prefixes after the two columns' headers, which may be empty.
func (p *parser) nameSides(source, target string) {
	if source == "" || target == "" || strings.HasPrefix(source+":", target+":") || strings.HasPrefix(target+":", source+":") {
		source = "source"
		target = "target"
	}
	p.prefixes = [2]string{source + ":", target + ":"}
}

// end returns the vertex that a name stands for as a source (0) or a target (1).
func (p *parser) end(side int, name string) uint32 {
	if p.prefixes[side] == "" {
		return p.Names.Add(name)
	}
	p.scratch = append(p.scratch[:0], p.prefixes[side]...)
	p.scratch = append(p.scratch, name...)
	return p.vertex(p.scratch)
}

// settleSides reads each vertex's side off its name.
func (p *parser) settleSides() {
	if p.prefixes[1] == "" {
		return
	}
	p.Sides = make([]uint8, p.Names.Len())
	for v := range p.Sides {
		if strings.HasPrefix(p.Names.At(v), p.prefixes[1]) {
			p.Sides[v] = 1
		}
	}
}
