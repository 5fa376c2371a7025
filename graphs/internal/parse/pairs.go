package parse

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

var (
	pairListTop = regexp.MustCompile(`^\s*(\w*\(?[\[{]|(Array|List)\()\s*[(\[][^\[\]]*,`)
	pairTop     = regexp.MustCompile(`^(?:\w*[(\[](.*,.*)[)\]]|\{[^:{}]*,[^:{}]*\}),?$`)
	// Two in a row are an edge between tuples.
	pairsInARow  = regexp.MustCompile(`^(\([^()]*,[^()]*\)[, ]*){3}`)
	commentLines = regexp.MustCompile(`^(\s*#.*\n)*`)
	// What a field is if the line was not an edge, but a row or a list of neighbours.
	unreadField = regexp.MustCompile(`^(\w+=|[A-Z]\w*\(|\[)`)
)

// looksLikePairs tells a printed "(1, 2)" from an edge between tuples, "(1, 2) (1, 3)".
func looksLikePairs(head []byte) bool {
	if jsonTop.Match(head) {
		return false
	}
	head = head[len(commentLines.Find(head)):]
	line, _, _ := bytes.Cut(bytes.TrimSpace(head), []byte{'\n'})
	if pairsInARow.Match(line) {
		return true
	}
	if m := pairTop.FindSubmatch(bytes.TrimSpace(line)); m != nil && staysOpen(string(m[1])) {
		return true
	}
	return pairListTop.Match(head)
}

// staysOpen reports whether text closes no bracket that it did not open.
func staysOpen(text string) bool {
	_, _, parenthesis := cutPython(text, ')')
	_, _, bracket := cutPython(text, ']')
	return !parenthesis && !bracket
}

type pairReader struct {
	*parser
	scanner scanner
	depth   int
	dict    []attribute
}

// pairs reads edges as Python, Scala and JSON print them: "(1, 2)", "[1, 2, 0.5]"
// or "Edge(1,2,1)", one to a line or in a list.
func (p *parser) pairs() error {
	r := &pairReader{parser: p, scanner: scanner{file: p.file}}
	p.settleSideNames("", "")
	comments := commentLines.Find(p.head())
	r.scanner.lines = bytes.Count(comments, []byte{'\n'})
	p.file.Discard(len(comments))
	r.list(endOfText)
	return r.scanner.err
}

func (r *pairReader) list(closer byte) {
	s := &r.scanner
	r.depth++
	if r.depth > maxDepth {
		s.check(s.line(), errTooDeep)
	}
	for s.err == nil && s.skipSpace() != closer {
		if s.peek() == ',' {
			s.next()
		} else {
			r.item()
		}
	}
	s.next()
	r.depth--
}

func (r *pairReader) item() {
	s := &r.scanner
	line := s.line()
	s.token = s.token[:0]
	for unicode.IsLetter(rune(s.peek())) {
		s.take()
	}
	isCollection := len(s.token) > 0 && string(s.token) != "Edge" // such as EdgeView or Array
	kind := strings.IndexByte("([{", s.peek())
	if kind < 0 {
		s.unexpected("a pair in brackets")
		return
	}
	opener := s.next()
	closer := ")]}"[kind]
	holdsGroups := strings.IndexByte("([]{", s.skipSpace()) >= 0
	if holdsGroups && (opener != '(' || isCollection) {
		r.list(closer)
		return
	}
	if text := r.textUpTo(closer); s.err == nil {
		s.check(line, r.addPair(text))
	}
}

// textUpTo returns what stands before the bracket that closes the pair.
func (r *pairReader) textUpTo(closer byte) string {
	s := &r.scanner
	s.token = s.token[:0]
	nesting := pythonNesting{}
	for s.peek() != closer || nesting.inside() {
		if s.peek() == endOfText {
			s.unexpected(`"` + string(closer) + `"`)
			break
		}
		nesting.pass(s.peek())
		s.take()
	}
	s.next()
	return string(s.token)
}

func (r *pairReader) addPair(text string) error {
	var fields []string
	for rest := text; strings.TrimSpace(rest) != "" && len(fields) <= 3; {
		var field string
		field, rest, _ = cutPython(rest, ',')
		fields = append(fields, field)
	}
	if len(fields) < 2 || len(fields) > 3 || !isPairName(fields[0]) || !isPairName(fields[1]) {
		return fmt.Errorf("%s is not a source, a target and perhaps a weight, with commas between", textfile.Quote(text))
	}
	weight := csr.NoWeight
	err := error(nil)
	switch {
	case len(fields) == 2:
	case strings.HasPrefix(fields[2], "{"):
		weight, err = r.takeDict(fields[2], &r.dict)
	case r.wantsWeights():
		weight, err = parseWeight(pythonValue(fields[2]).text)
	}
	if err != nil {
		return err
	}
	from := r.end(0, pythonValue(fields[0]).text)
	to := r.end(1, pythonValue(fields[1]).text)
	r.edge(from, to, weight)
	return r.limitPassed()
}

func isPairName(field string) bool { return field != "" && !unreadField.MatchString(field) }
