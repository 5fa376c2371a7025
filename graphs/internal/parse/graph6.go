package parse

import (
	"bytes"
	"math/bits"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
)

// sixBits reads a string in which each character from '?' to '~' holds six bits.
type sixBits struct {
	text []byte
	at   int // in bits
}

func (s *sixBits) left() int { return 6*len(s.text) - s.at }

// take reads n bits, or as many as are left.
func (s *sixBits) take(n int) (value int) {
	for range min(n, s.left()) {
		value = value<<1 | int((s.text[s.at/6]-'?')>>(5-s.at%6)&1)
		s.at++
	}
	return value
}

// graph6 reads McKay's graph6 and sparse6, whose vertices count from 0.
func (p *parser) graph6() error {
	line, _ := p.file.ReadLine()
	line = bytes.TrimPrefix(bytes.TrimPrefix(bytes.TrimSpace(line), []byte(">>graph6<<")), []byte(">>sparse6<<"))
	line, sparse := bytes.CutPrefix(line, []byte{':'})
	if bytes.ContainsFunc(line, func(c rune) bool { return c < '?' || c > '~' }) {
		return p.file.Errorf("graph6 and sparse6 use only the characters from ? to ~")
	}
	s := &sixBits{text: line}
	sizeBits := 6
	if bytes.HasPrefix(line, []byte("~~")) {
		s.at = 12
		sizeBits = 36
	} else if bytes.HasPrefix(line, []byte("~")) {
		s.at = 6
		sizeBits = 18
	}
	vertices := s.take(sizeBits)
	if err := p.checkDeclared(1, vertices, len(line)); err != nil {
		return err
	}
	if sparse {
		p.sparse6Edges(s, vertices)
	} else if pairs := vertices * (vertices - 1) / 2; s.left() < pairs || s.left() >= pairs+6 {
		return p.file.Errorf("%d vertices need %d bits, but the line holds %d", vertices, pairs, s.left())
	} else {
		p.graph6Edges(s, vertices)
	}
	for v := range vertices {
		p.Names.Add(strconv.Itoa(v))
	}
	if _, more := p.nextFields(endOfText); more {
		p.notef("the file holds several graphs, and the first was read")
	}
	return nil
}

func (p *parser) graph6Edges(s *sixBits, vertices int) {
	for to := range uint32(vertices) {
		for from := range to {
			if s.take(1) == 1 {
				p.edge(from, to, csr.NoWeight)
			}
		}
	}
}

func (p *parser) sparse6Edges(s *sixBits, vertices int) {
	width := bits.Len(uint(max(vertices-1, 1)))
	for current := 0; s.left() > width; {
		current += s.take(1)
		switch other := s.take(width); {
		case other >= vertices || current >= vertices: // padding
			return
		case other > current:
			current = other
		default:
			p.edge(uint32(other), uint32(current), csr.NoWeight)
		}
	}
}
