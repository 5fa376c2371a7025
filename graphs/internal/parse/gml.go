package parse

import (
	"errors"
	"html"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

type gmlReader struct {
	declared
	scanner scanner
	depth   int
}

// gml reads the Graph Modelling Language. Vertices are named by label, as in
// networkx, or else by id.
func (p *parser) gml() error {
	g := &gmlReader{declared: declared{parser: p}, scanner: scanner{file: p.file}}
	graphs := 0
	g.pairs(endOfText, func(key string) {
		if key == "graph" {
			if graphs++; graphs == 1 {
				g.list(g.graphPair)
				return
			}
		}
		g.value()
	})
	switch {
	case g.scanner.err != nil:
		return g.scanner.err
	case graphs == 0:
		return p.file.ErrorAt(0, `found no "graph [" in this GML file`)
	case graphs > 1:
		p.notef("the file holds %d graphs, and the first was read", graphs)
	}
	return g.resolve(&g.ids, g.labelsOrIDs())
}

func (g *gmlReader) graphPair(key string) {
	switch line := g.scanner.line(); key {
	case "directed":
		g.hasArcs = g.value() == "1"
	case "node":
		g.scanner.check(line, g.readNode())
	case "edge":
		g.scanner.check(line, g.readEdge(line))
	default:
		g.value()
	}
}

func (g *gmlReader) readNode() error {
	var id, label, name string
	labelled := false
	g.list(func(key string) {
		switch value := g.value(); key {
		case "id":
			id = value
		case "label":
			label, labelled = value, true
		case "name": // igraph's word
			name = value
		}
	})
	if id == "" {
		return errors.New("the node has no id")
	}
	if !labelled {
		label = name
	}
	if err := g.node(id); err != nil || !labelled && name == "" {
		return err
	}
	return g.label(label)
}

func (g *gmlReader) readEdge(line int) error {
	var source, target string
	var weight bestWeight
	g.list(func(key string) {
		switch value := g.value(); key {
		case "source":
			source = value
		case "target":
			target = value
		default:
			weight.offer(g.weightRank(key), value)
		}
	})
	if source == "" || target == "" {
		return errors.New("the edge needs a source and a target")
	}
	return g.link(source, target, weight.text, asGraph, line)
}

// list reads "[ key value ... ]". For each key, visit must read the value.
func (g *gmlReader) list(visit func(key string)) {
	s := &g.scanner
	if g.skipComments() != '[' {
		s.unexpected(`"["`)
	}
	s.next()
	if g.depth++; g.depth > maxDepth {
		s.check(s.line(), errTooDeep)
	}
	g.pairs(']', visit)
	g.depth--
}

func (g *gmlReader) pairs(closer byte, visit func(key string)) {
	s := &g.scanner
	for s.err == nil && g.skipComments() != closer {
		if key := s.word(); len(key) > 0 && key[0] >= 'A' {
			visit(string(key))
		} else if len(key) > 0 {
			s.failf("expected a key, found %q", key[:min(len(key), 20)])
		} else {
			s.unexpected(`a key or "]"`)
		}
	}
	s.next()
}

// value returns a number or a string, and passes over a list.
func (g *gmlReader) value() string {
	s := &g.scanner
	switch g.skipComments() {
	case '[':
		g.list(func(string) { g.value() })
		return ""
	case '"':
		text := s.quoted(false)
		return unescapeGML(string(text[1 : len(text)-1]))
	}
	word := s.word()
	if len(word) == 0 {
		s.unexpected("a value")
	}
	return string(word)
}

func (g *gmlReader) skipComments() byte {
	s := &g.scanner
	for s.skipSpace() == '#' {
		for c := s.next(); c != '\n' && c != endOfText; {
			c = s.next()
		}
	}
	return s.peek()
}

var gmlEntity = regexp.MustCompile(`&(#\d+|#x[[:xdigit:]]+|\w+);`)

// unescapeGML differs from HTML in taking each number for its own code point,
// and in needing the semicolon: "R&copy" is a name.
func unescapeGML(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return gmlEntity.ReplaceAllStringFunc(text, func(entity string) string {
		digits, numeric := strings.CutPrefix(entity[:len(entity)-1], "&#")
		if !numeric {
			if plain := html.UnescapeString(entity); utf8.RuneCountInString(plain) == 1 {
				return plain
			}
			return entity
		}
		base := 10
		if digits[0] == 'x' {
			digits, base = digits[1:], 16
		}
		if code, err := strconv.ParseInt(digits, base, 32); err == nil && utf8.ValidRune(rune(code)) {
			return string(rune(code))
		}
		return entity
	})
}
