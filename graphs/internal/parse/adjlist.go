package parse

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

var networkxHeader = regexp.MustCompile(networkxTop)

// adjacencyLines yields the lines of an adjacency list that hold names.
type adjacencyLines struct {
	*parser
	delimiter string
	marks     string
	skipped   map[string]int // comments by their first word, which may prove to be a name
}

func (p *parser) adjacencyLines() *adjacencyLines {
	options := p.options.table()
	a := &adjacencyLines{parser: p, marks: options.CommentMarks(), skipped: map[string]int{}}
	if top := networkxHeader.Find(p.file.Peek(headBytes)); top != nil {
		p.file.Discard(len(top))
	}
	a.delimiter = options.Separator()
	p.settleSideNames("", "")
	return a
}

func (a *adjacencyLines) settleDelimiter() {
	if a.delimiter != "" {
		return
	}
	a.delimiter = a.guessDelimiter()
	if a.delimiter != table.Blanks {
		a.notef("names were split at %q; if that is wrong, pass --delimiter", a.delimiter)
	}
}

// guessDelimiter prefers blanks, unless another is on more lines.
func (a *adjacencyLines) guessDelimiter() string {
	head := a.file.Peek(headBytes)
	var lines [][]byte
	for line := range bytes.Lines(head[:min(len(head), headBytes)]) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && !a.isMarked(line) {
			names, _, _ := bytes.Cut(line, []byte{'{'})
			lines = append(lines, names)
		}
	}
	best := table.Blanks
	most := 0
	for _, delimiter := range []string{table.Blanks, "\t", ",", ";", "|"} {
		count := 0
		for _, line := range lines {
			if first, rest := table.CutField(line, delimiter); len(rest) > 0 && !bytes.HasSuffix(first, []byte{','}) {
				count++
			}
		}
		// Names hold spaces more often than they hold tabs.
		spaced := delimiter == "\t" && count > 0 && bytes.Contains(bytes.Join(lines, nil), []byte{' '})
		if count > most || spaced && !isAllNumbers(lines) {
			best = delimiter
			most = max(most, count)
		}
	}
	return best
}

func isAllNumbers(lines [][]byte) bool {
	return len(bytes.Trim(bytes.Join(lines, nil), "0123456789 \t")) == 0
}

func (a *adjacencyLines) isMarked(line []byte) bool { return strings.IndexByte(a.marks, line[0]) >= 0 }

func (a *adjacencyLines) next() ([]byte, bool) {
	const mostSkipped = 1000
	for {
		line, ok := a.file.ReadLine()
		line = bytes.TrimSpace(line)
		if !ok || len(line) > 0 && !a.isMarked(line) {
			return line, ok
		}
		word, _ := table.CutField(line, a.delimiter)
		if a.options.Comment != "" || len(word) < 2 || len(word) > 256 || word[1] == ' ' || word[1] == word[0] || len(a.skipped) == mostSkipped {
			continue
		}
		if len(a.skipped) == 0 {
			a.notef("line %d was skipped as a comment; if it lists a vertex, pass --comment none", a.file.Line())
		}
		a.skipped[string(word)] = cmp.Or(a.skipped[string(word)], a.file.Line())
	}
}

// settleComments refuses a file in which a comment starts with a vertex's name.
func (a *adjacencyLines) settleComments() error {
	first := 0
	name := ""
	for word, line := range a.skipped {
		if _, ok := a.Names.Find(word); ok && (first == 0 || line < first) {
			first = line
			name = word
		}
	}
	if first == 0 {
		return nil
	}
	return a.file.ErrorAt(first, "this may be a comment or the list of vertex %s; pass --comment none or --comment '%s'", textfile.Quote(name), a.marks)
}

// adjacencyList reads lines that hold a vertex and then its neighbours.
func (p *parser) adjacencyList() error {
	fromNetworkx := networkxHeader.Match(p.head())
	a := p.adjacencyLines()
	list, found, _ := findKeyedList(p.head(), a.marks)
	if found && !fromNetworkx && (a.delimiter == "" || a.delimiter == list.separator) {
		a.delimiter = list.separator
		return a.readKeyed(list)
	}
	a.settleDelimiter()
	for line, ok := a.next(); ok; line, ok = a.next() {
		name, rest := table.CutField(line, a.delimiter)
		if len(name) == 0 && len(bytes.Trim(rest, a.delimiter)) > 0 {
			return p.file.Errorf("the line does not start with a vertex")
		} else if len(name) == 0 {
			continue
		}
		from := p.end(0, view(name))
		for len(rest) > 0 {
			name, rest = table.CutField(rest, a.delimiter)
			if string(name) == "#" && a.marks != "" {
				break
			}
			if len(name) > 0 {
				p.edge(from, p.end(1, view(name)), csr.NoWeight)
			}
		}
		if err := p.checkLimits(); err != nil {
			return err
		}
	}
	return a.settleComments()
}

// multilineAdjacencyList reads networkx's "vertex degree", followed by a line
// with a name and an attribute dict for each neighbour.
func (p *parser) multilineAdjacencyList() error {
	a := p.adjacencyLines()
	a.settleDelimiter()
	var scratch []attribute
	for line, ok := a.next(); ok; line, ok = a.next() {
		name, rest := table.CutField(line, a.delimiter)
		degree, err := strconv.Atoi(names.View(bytes.TrimSpace(rest)))
		if err != nil || degree < 0 {
			return p.file.Errorf("expected a vertex and its count of neighbours, found %s; for names with spaces, pass --delimiter", textfile.Quote(line))
		}
		from := p.end(0, view(name))
		declaredAt := p.file.Line()
		for found := range degree {
			line, ok = a.next()
			if !ok {
				return p.wrongCount(declaredAt, "neighbours", degree, found)
			}
			name, rest = table.CutField(line, a.delimiter)
			weight := csr.NoWeight
			if dict := bytes.TrimSpace(rest); len(dict) > 0 {
				weight, err = p.takeDict(view(dict), &scratch)
				if err != nil && p.wantsWeights() {
					return p.file.Errorf("%w", err)
				}
			}
			p.edge(from, p.end(1, view(name)), weight)
		}
		if err := p.checkLimits(); err != nil {
			return err
		}
	}
	return a.settleComments()
}
