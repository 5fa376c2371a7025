package parse

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"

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
	if s.depth++; s.depth > maxDepth {
		s.check(s.line(), errTooDeep)
	}
	for more := s.skipSpace() != closer; more && s.err == nil; {
		s.skipSpace()
		visit()
		if more = s.skipSpace() == ','; more {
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

// scalar returns a string or a literal. It passes over anything else, and
// returns a stand-in that shows what it was.
func (s *jsonScanner) scalar() string {
	switch c := s.skipSpace(); c {
	case '"':
		return s.text()
	case '{', '[':
		s.skip()
		return string(c) + "..."
	}
	return string(s.literal())
}

// name is scalar, but spells an array as the Python tuple that it was.
func (s *jsonScanner) name() string {
	switch s.skipSpace() {
	case '{':
		s.unexpected("a string or a number")
	case '[':
		var parts []string
		size := 0
		s.array(func() {
			quote := map[bool]string{true: "'"}[s.peek() == '"']
			parts = append(parts, quote+s.name()+quote)
			if size += len(parts[len(parts)-1]) + 2; size > names.MaxLength {
				s.failf("a vertex name is longer than the limit of %d bytes", names.MaxLength)
			}
		})
		return "(" + strings.Join(parts, ", ") + ")"
	}
	return s.scalar()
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
