package parse

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

type format struct {
	name       string
	extensions []string // which --format accepts too
	read       func(*parser) error
	hasColumns bool
}

var formats = []format{
	{"edgelist", []string{"edgelist", "el", "wel", "ncol", "snap"}, (*parser).edgeList, true},
	{"csv", []string{"csv"}, (*parser).edgeTable, true},
	{"tsv", []string{"tsv", "tab"}, (*parser).edgeTable, true},
	{"adjlist", []string{"adjlist", "adj"}, (*parser).adjacencyList, false},
	{"multiline-adjlist", []string{"multiline_adjlist"}, (*parser).multilineAdjacencyList, false},
	{"gml", []string{"gml"}, (*parser).gml, false},
	{"graphml", []string{"graphml", "graphmlz"}, (*parser).graphML, false},
	{"gexf", []string{"gexf"}, (*parser).gexf, false},
	{"json", []string{"json", "nodelink"}, (*parser).nodeLink, false},
	{"pajek", []string{"net", "pajek"}, (*parser).pajek, false},
	{"graph6", []string{"g6", "s6", "graph6", "sparse6"}, (*parser).graph6, false},
	{"konect", []string{"konect"}, (*parser).konect, true},
	{"mtx", []string{"mtx", "mm"}, (*parser).matrixMarket, false},
	{"dimacs", []string{"col", "gr", "clq", "max", "dimacs"}, (*parser).dimacs, false},
	{"metis", []string{"graph", "metis"}, (*parser).metis, false},
	{"graphalytics", []string{"e", "v"}, (*parser).graphalytics, true},
}

// Formats returns the names of the formats.
func Formats() []string {
	list := make([]string, len(formats))
	for i, f := range formats {
		list[i] = f.name
	}
	return list
}

func formatCalled(name string) (format, bool) {
	at := slices.IndexFunc(formats, func(f format) bool { return f.name == name || slices.Contains(f.extensions, name) })
	return formats[max(at, 0)], at >= 0
}

const (
	headBytes = 64 << 10

	xmlProlog   = `^\s*(?s:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>\s*)*`
	networkxTop = `^#.*\n# GMT .*\n#.*\n`
)

// A signature is a beginning that only one format has. It outranks the
// extension, which is often wrong.
var signatures = []struct {
	format  string
	pattern *regexp.Regexp
}{
	{"graphml", regexp.MustCompile(xmlProlog + `<(\w+:)?graphml[\s>]`)},
	{"gexf", regexp.MustCompile(xmlProlog + `<(\w+:)?gexf[\s>]`)},
	{"json", regexp.MustCompile(`^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:`)},
	{"mtx", regexp.MustCompile(`(?i)^\s*%+ ?MatrixMarket`)},
	{"konect", regexp.MustCompile(`^\s*%\s*(sym|asym|bip)([ \t]+\w+)*[ \t]*\n`)},
	{"dimacs", regexp.MustCompile(`^(\s*c.*\n)*\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s*(\n\s*[cnea]\s|$)`)},
	{"gml", regexp.MustCompile(`^(\s*(#|Creator|Version).*\n)*\s*graph\s*\[\s*(#|\]|[A-Za-z]\w*[\s\[])`)},
	{"pajek", regexp.MustCompile(`(?i)^(\s*(%|\*network).*\n)*\s*\*vertices[ \t]+\d`)},
	{"graph6", regexp.MustCompile(`^>>(graph|sparse)6<<`)},
	{"adjlist", regexp.MustCompile(networkxTop)},
}

// These would otherwise pass for edge lists.
var impostors = []struct {
	what    string
	pattern *regexp.Regexp
}{
	{"a web page, perhaps from a failed download", regexp.MustCompile(`(?i)^\s*<(!DOCTYPE html|html[\s>])`)},
	{"XML, but neither GraphML nor GEXF", regexp.MustCompile(`^\s*<\?xml\s`)},
	{"a Git LFS pointer; fetch the graph with git lfs pull", regexp.MustCompile(`^version https://git-lfs`)},
	{"DOT, which is written but not read", regexp.MustCompile(`^\s*(strict\s+)?(di)?graph(\s+("[^"\n]*"|\w+))?\s*\{\s`)},
}

var multilineEntry = regexp.MustCompile(`(?m)^[^#\n].*\W\d+\n.+\{('.*)?\}$`)

func (p *parser) chooseFormat() (format, error) {
	if p.options.Format != "" {
		f, ok := formatCalled(strings.ToLower(p.options.Format))
		if !ok {
			return f, p.file.ErrorAt(0, "unknown --format %q; the formats are %s", p.options.Format, strings.Join(Formats(), ", "))
		}
		p.named = true
		return f, nil
	}
	head := p.file.Peek(headBytes)
	head = head[:min(len(head), headBytes)]
	_, extension, _ := splitName(p.file.Name())
	f, named := formatCalled(strings.ToLower(extension))
	if signed := signedFormat(head); signed != "" {
		f, named = formatCalled(signed)
	} else if what := impostor(head); what != "" && f.name != "graphml" && f.name != "gexf" {
		return f, p.file.ErrorAt(0, "this is %s", what)
	} else if f.name == "mtx" {
		// Network Repository has edge lists under this extension.
		f, named = formatCalled("")
	}
	switch {
	case f.name == "adjlist" && multilineEntry.Match(head):
		f, _ = formatCalled("multiline-adjlist")
	case !named && looksLikeMETIS(head):
		f, _ = formatCalled("metis")
	}
	p.named = named
	return f, nil
}

func signedFormat(head []byte) string {
	for _, s := range signatures {
		if s.pattern.Match(head) {
			return s.format
		}
	}
	return ""
}

func impostor(head []byte) string {
	for _, i := range impostors {
		if i.pattern.Match(head) {
			return i.what
		}
	}
	return ""
}

var packedExtensions = []string{".gz", ".bz2", ".zst", ".gzip", ".zstd"}

// splitName cuts "dir/a.e.gz" into "dir/a", "e" and ".gz".
func splitName(name string) (stem, extension, packed string) {
	if last := filepath.Ext(name); slices.Contains(packedExtensions, strings.ToLower(last)) {
		name, packed = strings.TrimSuffix(name, last), last
	}
	extension = filepath.Ext(name)
	return strings.TrimSuffix(name, extension), strings.TrimPrefix(extension, "."), packed
}

// leadingComments returns the lines at the top that start with mark, unconsumed.
func (p *parser) leadingComments(mark byte) []byte {
	head, end := p.file.Peek(headBytes), 0
	for line := range bytes.Lines(head) {
		if text := bytes.TrimSpace(line); len(text) > 0 && text[0] != mark {
			break
		}
		end += len(line)
	}
	return bytes.Clone(head[:end])
}
