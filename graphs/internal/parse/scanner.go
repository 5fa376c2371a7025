package parse

import (
	"errors"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

var errOpenString = errors.New("a quote opens here and never closes")

// scanner reads the characters of GML and JSON, whose lines may be any length.
// It keeps its first fault, after which the input seems to have ended.
type scanner struct {
	file   *textfile.File
	window []byte // what the file last showed
	at     int    // in window
	lines  int    // line ends passed
	token  []byte
	err    error
}

// endOfText is what peek returns at the end. Clean text holds no NUL.
const endOfText = 0

func (s *scanner) line() int { return s.lines + 1 }

func (s *scanner) failf(format string, args ...any) {
	if s.err == nil {
		s.err = s.file.ErrorAt(s.line(), format, args...)
	}
}

// check keeps err, if there is one, as a fault at the given line.
func (s *scanner) check(line int, err error) {
	if err != nil && s.err == nil {
		s.err = s.file.ErrorAt(line, "%w", err)
	}
}

func (s *scanner) peek() byte {
	if s.at == len(s.window) {
		s.file.Discard(s.at)
		s.window = s.file.Peek(1)
		s.at = 0
	}
	if s.err != nil || len(s.window) == 0 {
		return endOfText
	}
	return s.window[s.at]
}

func (s *scanner) next() byte {
	c := s.peek()
	if c == '\n' {
		s.lines++
	}
	if c != endOfText {
		s.at++
	}
	return c
}

// skipSpace returns the next character that is not white space, unconsumed.
func (s *scanner) skipSpace() byte {
	for isSpace(s.peek()) {
		s.next()
	}
	return s.peek()
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' }

// take moves a character to token.
func (s *scanner) take() {
	s.token = append(s.token, s.next())
	if len(s.token) > textfile.MaxLine {
		s.failf("a value is longer than the limit of %d MiB", textfile.MaxLine>>20)
	}
}

// word reads up to white space or punctuation. It is valid until the next read.
func (s *scanner) word() []byte {
	for s.token = s.token[:0]; ; s.take() {
		switch s.peek() {
		case endOfText, ' ', '\n', '\t', '[', ']', '{', '}', ',', ':', '"':
			return s.token
		}
	}
}

// quoted reads a string, and returns it with its quotes.
func (s *scanner) quoted(backslashEscapes bool) []byte {
	line := s.line()
	s.token = s.token[:0]
	for s.take(); s.peek() != '"'; s.take() {
		if s.peek() == '\\' && backslashEscapes {
			s.take()
		}
		if s.peek() == endOfText {
			s.check(line, errOpenString)
			return []byte(`""`)
		}
	}
	s.take()
	return s.token
}

// unexpected fails at the next character.
func (s *scanner) unexpected(wanted string) {
	if s.peek() == endOfText {
		s.failf("the file ends where %s should be", wanted)
		return
	}
	s.failf("expected %s, found %s", wanted, textfile.Quote(s.window[s.at:min(s.at+20, len(s.window))]))
}
