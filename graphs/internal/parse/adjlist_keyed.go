package parse

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// keyedList is an adjacency list whose vertex is set off from its neighbours,
// as in "1: 2 3", "a -> b, c" and Hadoop's "1<TAB>2,3".
type keyedList struct {
	separator string
	line      *regexp.Regexp
	// certain is set if no edge list has such lines. Otherwise only lists of
	// differing length show what the file is.
	certain bool
	commas  bool // between the neighbours
}

var keyedLists = []keyedList{
	{separator: ":", line: regexp.MustCompile(`^[^:,;\s{]+:(\s[^:]*|\s+[\d{\[].*)?$`), certain: true},
	{separator: ":", line: regexp.MustCompile(`^[^:,;\t{]+:(\s[^:]*)?$`)},
	{separator: ":", line: regexp.MustCompile(`^\w+:(\w+(, ?\w+)*,?|\d+( \d+)*|\[.*\])?$`)},
	{separator: "->", line: regexp.MustCompile(`^[^>]+->[^>]*$`)},
	{separator: "\t", line: regexp.MustCompile(`^\d+(\t\[?(\d+(, ?\d+)*,?)?\]?)?$|^\w+(\t\w+(,\w+)*)?$`)},
	{separator: " ", line: regexp.MustCompile(`^\d+( \[?(\d+(, ?\d+)*,?)?\]?)?$`)},
}

// findKeyedList returns the form that every line of head has. It is plain if
// the file could not as well be an edge list.
func findKeyedList(head []byte, marks string) (list keyedList, found, plain bool) {
	const mostLines = 200
	var lines [][]byte
	if len(head) == headBytes {
		head = head[:bytes.LastIndexByte(head, '\n')+1]
	}
	for line := range bytes.Lines(head) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && strings.IndexByte(marks, line[0]) < 0 && len(lines) < mostLines {
			lines = append(lines, line)
		}
	}
	for _, list := range keyedLists {
		found = len(lines) > 0
		commas := map[int]bool{}
		words := map[int]bool{} // how many a line has
		for i := 0; i < len(lines) && found; i++ {
			found = list.line.Match(lines[i])
			_, neighbors, _ := bytes.Cut(lines[i], []byte(list.separator))
			list.commas = list.commas || bytes.Contains(neighbors, []byte(","))
			commas[bytes.Count(neighbors, []byte(","))] = true
			words[len(bytes.Fields(neighbors))] = true
		}
		if found && (strings.TrimSpace(list.separator) != "" || list.commas) {
			varied := len(commas) > 1 || len(words) > 1 && !list.commas && list.separator == ":"
			return list, true, list.certain || varied
		}
	}
	return keyedList{}, false, false
}

func (a *adjacencyLines) readKeyed(list keyedList) error {
	for line, ok := a.next(); ok; line, ok = a.next() {
		key, neighbors, separated := strings.Cut(view(line), list.separator)
		key = strings.TrimSpace(key)
		if key == "" || !separated && strings.ContainsAny(key, " \t,") {
			return a.file.Errorf("expected a vertex, %q and its neighbours, found %s", list.separator, textfile.Quote(line))
		}
		from := a.end(0, pythonValue(key).text)
		neighbors = strings.TrimSuffix(strings.TrimSpace(neighbors), ",")
		if len(neighbors) >= 2 && strings.Contains("[] {}", neighbors[:1]+neighbors[len(neighbors)-1:]) {
			neighbors = neighbors[1 : len(neighbors)-1]
		}
		commas := list.commas || strings.Contains(neighbors, ",")
		splits := func(r rune) bool { return r == ',' || r == '\t' || r == ' ' && !commas }
		for name := range strings.FieldsFuncSeq(neighbors, splits) {
			name = strings.TrimSpace(name)
			if weightedNeighbor.MatchString(name) {
				return a.file.Errorf("%s looks like a neighbour with a weight, which an adjacency list cannot hold; write one edge to a line", textfile.Quote(name))
			}
			if name != "" {
				a.edge(from, a.end(1, pythonValue(name).text), csr.NoWeight)
			}
		}
		if err := a.checkLimits(); err != nil {
			return err
		}
	}
	return a.settleComments()
}

var weightedNeighbor = regexp.MustCompile(`^[(\[{]|(:\s*|\(|^\d+ )[\d.]+\)?$`)
