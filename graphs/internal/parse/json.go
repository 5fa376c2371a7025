package parse

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// jsonScanner streams JSON. Unlike encoding/json it knows its line, and accepts
// the NaN and Infinity that Python writes.
type jsonScanner struct {
	scanner
	depth int
}

// object reads an object. For each key, visit must read the value.
func (s *jsonScanner) object(visit func(key string)) {
	s.sequence('{', '}', func() {
		if s.skipSpace() != '"' {
			s.unexpected("a key in quotes")
			return
		}
		key := s.text()
		s.expect(':')
		visit(key)
	})
}

// array reads an array, with visit reading each element.
func (s *jsonScanner) array(visit func()) { s.sequence('[', ']', visit) }

func (s *jsonScanner) sequence(opener, closer byte, visit func()) {
	s.expect(opener)
	s.depth++
	if s.depth > maxDepth {
		s.check(s.line(), errTooDeep)
	}
	for more := s.skipSpace() != closer; more && s.err == nil; {
		s.skipSpace()
		visit()
		more = s.skipSpace() == ','
		if more {
			s.next()
		}
	}
	s.depth--
	s.expect(closer)
}

func (s *jsonScanner) expect(c byte) {
	if s.skipSpace() != c {
		s.unexpected(strconv.Quote(string(c)))
	}
	s.next()
}

// skip passes over any value.
func (s *jsonScanner) skip() {
	switch s.skipSpace() {
	case '{':
		s.object(func(string) { s.skip() })
	case '[':
		s.array(s.skip)
	case '"':
		s.quoted(true)
	default:
		s.literal()
	}
}

// value reads any value. An array or an object is returned as JSON.
func (s *jsonScanner) value() attribute {
	switch s.skipSpace() {
	case '{', '[':
		return attribute{text: string(s.appendJSON(nil)), hint: attr.Nested}
	case '"':
		return attribute{text: s.text(), hint: attr.Quoted}
	}
	return attribute{text: string(s.literal())}
}

func (s *jsonScanner) appendJSON(dst []byte) []byte {
	if len(dst) > textfile.MaxLine {
		s.failf("a value is longer than the limit of %d MiB", textfile.MaxLine>>20)
	}
	first := len(dst) + 1
	separate := func() {
		if len(dst) > first {
			dst = append(dst, ", "...)
		}
	}
	switch s.skipSpace() {
	case '{':
		dst = append(dst, '{')
		s.object(func(key string) {
			separate()
			dst = strconv.AppendQuote(dst, key)
			dst = s.appendJSON(append(dst, ": "...))
		})
		return append(dst, '}')
	case '[':
		dst = append(dst, '[')
		s.array(func() {
			separate()
			dst = s.appendJSON(dst)
		})
		return append(dst, ']')
	case '"':
		return append(dst, s.quoted(true)...)
	}
	return append(dst, s.literal()...)
}

// record appends the members of an object that are not null. Those that
// graphology, Cytoscape and Neo4j keep in an inner object count as its own.
func (s *jsonScanner) record(list []attribute) []attribute {
	s.object(func(key string) {
		if s.skipSpace() == '{' && (key == "attributes" || key == "data" || key == "properties") {
			list = s.record(list)
			return
		}
		a := s.value()
		a.name = key
		if a.text != "null" || a.hint == attr.Quoted {
			list = append(list, a)
		}
	})
	return list
}

// asName returns a value as the name of a vertex. An array is spelt as the
// Python tuple that it was.
func (a attribute) asName(s *jsonScanner) string {
	if a.hint != attr.Nested {
		return a.text
	}
	name, ok := pythonTuple(json.RawMessage(a.text))
	if !ok {
		s.failf("expected a string or a number as a name, found %s", textfile.Quote(a.text))
	}
	return name
}

func pythonTuple(raw json.RawMessage) (string, bool) {
	var text string
	var items []json.RawMessage
	switch {
	case len(raw) > names.MaxLength || raw[0] == '{':
		return "", false
	case raw[0] == '"':
		err := json.Unmarshal(raw, &text)
		return "'" + text + "'", err == nil
	case raw[0] != '[':
		return string(raw), true
	case json.Unmarshal(raw, &items) != nil:
		return "", false
	}
	parts := make([]string, len(items))
	for i, item := range items {
		part, ok := pythonTuple(item)
		if !ok {
			return "", false
		}
		parts[i] = part
	}
	return "(" + strings.Join(parts, ", ") + ")", true
}

func (s *jsonScanner) literal() []byte {
	word := s.word()
	switch string(word) {
	case "":
		s.unexpected("a value")
	case "true", "false", "null", "NaN", "Infinity", "-Infinity":
	default:
		if !json.Valid(word) {
			s.failf("%s is not a JSON value", textfile.Quote(word))
		}
	}
	return word
}

func (s *jsonScanner) text() string {
	quoted := s.quoted(true)
	if bytes.IndexByte(quoted, '\\') < 0 {
		return string(quoted[1 : len(quoted)-1])
	}
	var text string
	s.check(s.line(), json.Unmarshal(quoted, &text))
	return text
}
