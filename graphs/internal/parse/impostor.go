package parse

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

const exportAdvice = ", which is not read; export the graph as GraphML or as an edge list"

// Impostors would otherwise pass for edge lists.
var impostors = []struct {
	what       string
	extensions []string
	matches    func(head []byte) bool
}{
	{"a web page, perhaps from a failed download", nil, starts(`(?i)<(!DOCTYPE html|html[\s>])`)},
	{"XML, but neither GraphML nor GEXF", nil, starts(`<\?xml\s`)},
	{"a Git LFS pointer; fetch the graph with git lfs pull", nil, starts(`version https://git-lfs`)},
	{"DOT, which is written but not read", nil, starts(`(strict\s+)?(di)?graph(\s+("[^"\n]*"|\w+))?\s*\{\s`)},
	{"GDF" + exportAdvice, []string{"gdf"}, starts(`(?i)(node|edge)def>`)},
	{"UCINET's DL" + exportAdvice, []string{"dl"}, starts(`(?i)dl[\s,]+(n[rcm]?\s*=|n\s+\d+\s|format\s*=)`)},
	{"Giraph's JSON" + exportAdvice, nil, starts(`\[[^\[\],]+,[^\[\],]+,\s*\[\s*(\[|\]\s*\])`)},
	{"Netdraw's VNA" + exportAdvice, []string{"vna"}, starts(`(?i)\*(node|tie) data\s`)},
	{"LEDA's format" + exportAdvice, nil, starts(`(#.*\n\s*)*LEDA\.GRAPH`)},
	{"Tulip's format" + exportAdvice, []string{"tlp"}, starts(`\(tlp\s`)},
	{"RDF" + exportAdvice, nil, starts(`@(prefix|base)\s`)},
	{"a matrix in brackets, which is not read; write it with numpy.savetxt, or pass --format pairs if it lists edges", nil, looksLikePrintedMatrix},
	{"a dict of each vertex's neighbours, which is not read; write one vertex and its neighbours to a line, as in \"1: 2 3\"", nil, starts(`\{\s*(\d+|'[^'\n]*'):\s*[\[{]`)},
	{"TGF, the Trivial Graph Format" + exportAdvice, []string{"tgf"}, looksLikeTGF},
}

func starts(pattern string) func([]byte) bool {
	return regexp.MustCompile(`^\s*(?:` + pattern + `)`).Match
}

func impostor(head []byte, extension string) string {
	for _, i := range impostors {
		if slices.Contains(i.extensions, extension) || i.matches(head) {
			return i.what
		}
	}
	return ""
}

// looksLikeTGF looks for distinct vertices, a lone "#", and edges between those vertices.
func looksLikeTGF(head []byte) bool {
	vertices, edges, found := bytes.Cut(head, []byte("\n#\n"))
	if !found {
		return false
	}
	declared := map[string]bool{}
	for line := range strings.Lines(view(vertices)) {
		words := strings.Fields(line)
		if len(words) > 0 && (declared[words[0]] || words[0][0] == '#') {
			return false
		} else if len(words) > 0 {
			declared[words[0]] = true
		}
	}
	count := 0
	for line := range strings.Lines(view(edges)) {
		words := strings.Fields(line)
		if len(words) < 2 || len(head) == headBytes && !strings.HasSuffix(line, "\n") {
			continue
		}
		if !declared[words[0]] || !declared[words[1]] {
			return false
		}
		count++
	}
	return count > 0
}
