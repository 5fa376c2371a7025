package parse

import (
	"errors"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
)

// maxGMLPrefix keeps a long key from being copied into each of its inner ones.
const maxGMLPrefix = 64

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
			graphs++
			if graphs == 1 {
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
	list := g.attributes(nil, "")
	id, list := takeAttribute(list, "id")
	if id == "" {
		return errors.New("the node has no id")
	}
	if err := g.node(id); err != nil {
		return err
	}
	g.takeVertexAttributes(g.ids.Len()-1, list)
	label := indexOf(list, "label")
	if label < 0 {
		label = indexOf(list, "name") // igraph's word
	}
	if label < 0 {
		return nil
	}
	return g.label(list[label])
}

func (g *gmlReader) readEdge(line int) error {
	list := g.attributes(nil, "")
	source, list := takeAttribute(list, "source")
	target, list := takeAttribute(list, "target")
	if source == "" || target == "" {
		return errors.New("the edge needs a source and a target")
	}
	return g.link(source, target, list, asGraph, line)
}

// networkxListMark opens a list of one, which could not otherwise be told from a number.
const networkxListMark = "_networkx_list_start"

// attributes appends the pairs of a list. Those of an inner list are named as
// in "graphics_x", and a key that repeats at once makes a list, as in networkx.
func (g *gmlReader) attributes(list []attribute, prefix string) []attribute {
	var run []string // the values of the last attribute
	endRun := func() {
		if len(run) > 1 {
			items := slices.DeleteFunc(run, func(item string) bool { return item == networkxListMark })
			list[len(list)-1].text = "[" + strings.Join(items, ", ") + "]"
		}
		run = run[:0]
	}
	g.list(func(key string) {
		name := prefix + key
		next := g.skipComments()
		if next == '[' {
			endRun()
			list = g.attributes(list, name[:min(len(name), maxGMLPrefix)]+"_")
			return
		}
		a := attribute{name: name, text: g.value()}
		if next == '"' {
			a.hint = attr.Quoted
		}
		if len(run) == 0 || list[len(list)-1].name != name {
			endRun()
			list = append(list, a)
		}
		run = append(run, a.text)
	})
	endRun()
	return list
}

// list reads "[ key value ... ]". For each key, visit must read the value.
func (g *gmlReader) list(visit func(key string)) {
	s := &g.scanner
	if g.skipComments() != '[' {
		s.unexpected(`"["`)
	}
	s.next()
	g.depth++
	if g.depth > maxDepth {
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
			digits = digits[1:]
			base = 16
		}
		if code, err := strconv.ParseInt(digits, base, 32); err == nil && utf8.ValidRune(rune(code)) {
			return string(rune(code))
		}
		return entity
	})
}
