package parse

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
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
	{"json", []string{"json", "nodelink"}, (*parser).nodeLink, true},
	{"pajek", []string{"net", "pajek"}, (*parser).pajek, false},
	{"graph6", []string{"g6", "s6", "graph6", "sparse6"}, (*parser).graph6, false},
	{"konect", []string{"konect"}, (*parser).konect, true},
	{"mtx", []string{"mtx", "mm"}, (*parser).matrixMarket, false},
	{"dimacs", []string{"col", "gr", "clq", "max", "dimacs"}, (*parser).dimacs, false},
	{"metis", []string{"graph", "metis"}, (*parser).metis, false},
	{"graphalytics", []string{"e", "v"}, (*parser).graphalytics, true},
	{"jsonl", []string{"jsonl", "ndjson"}, (*parser).edgeRecords, true},
	{"parquet", []string{"parquet"}, (*parser).parquet, true},
	{"matrix", nil, (*parser).adjacencyMatrix, false},
	{"pairs", nil, (*parser).pairs, false},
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

var (
	jsonTop     = regexp.MustCompile(`^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:`)
	graphMember = regexp.MustCompile(`"(nodes|links|edges)"\s*:\s*\[\s*[{\]]|^\{\s*"[^"]*"\s*:\s*\[[^{}]*\]\s*\}$`)
)

// A signature is a beginning that only one format has. It outranks the
// extension, which is often wrong.
var signatures = []struct {
	format  string
	pattern *regexp.Regexp
}{
	{"graphml", regexp.MustCompile(xmlProlog + `<(\w+:)?graphml[\s>]`)},
	{"gexf", regexp.MustCompile(xmlProlog + `<(\w+:)?gexf[\s>]`)},
	{"json", jsonTop},
	{"mtx", regexp.MustCompile(`(?i)^\s*%+ ?MatrixMarket`)},
	{"konect", regexp.MustCompile(`^\s*%\s*(sym|asym|bip)([ \t]+\w+)*[ \t]*\n`)},
	{"dimacs", regexp.MustCompile(`^(\s*c.*\n)*\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s*(\n\s*[cnea]\s|$)`)},
	{"gml", regexp.MustCompile(`^(\s*(#|Creator|Version).*\n)*\s*graph\s*\[\s*(#|\]|[A-Za-z]\w*[\s\[])`)},
	{"pajek", regexp.MustCompile(`(?i)^(\s*(%|\*network).*\n)*\s*\*vertices[ \t]+\d`)},
	{"graph6", regexp.MustCompile(`^>>(graph|sparse)6<<`)},
	{"adjlist", regexp.MustCompile(networkxTop)},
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
	if p.file.Columns() != nil {
		p.named = true
		f, _ := formatCalled("parquet")
		return f, nil
	}
	head := p.head()
	_, extension, _ := splitName(p.file.DataName())
	extension = strings.ToLower(extension)
	f, named := formatCalled(extension)
	if signed := signedFormat(head); signed != "" {
		f, named = formatCalled(signed)
	} else if what := impostor(head, extension); what != "" && f.name != "graphml" && f.name != "gexf" {
		return f, p.file.ErrorAt(0, "this is %s", what)
	} else if f.name == "mtx" {
		// Network Repository has edge lists under this extension.
		f, named = formatCalled("")
	}
	p.named = named
	if shape := p.shapeOf(f.name, head); shape != "" {
		f, _ = formatCalled(shape)
	}
	return f, nil
}

// shapeOf returns the format that head has the shape of, if that outranks the
// one that was found so far.
func (p *parser) shapeOf(found string, head []byte) string {
	o := p.options
	isTable := found == "edgelist" || found == "csv" || found == "tsv"
	mayGuess := isTable && o.Source == "" && o.Target == "" && (o.Weight == "" || o.Weight == "none" || o.Weight == "weight")
	switch {
	case found == "adjlist" && multilineEntry.Match(head):
		return "multiline-adjlist"
	case found == "json" && looksLikeJSONLines(head):
		return "jsonl"
	case (isTable && o.Delimiter == "" && o.Source+o.Target == "" || found == "json" || found == "jsonl") && looksLikePairs(head):
		return "pairs"
	case !p.named && looksLikeMETIS(head):
		return "metis"
	case mayGuess && (found != "edgelist" || !p.named) && looksLikeMatrix(p.glance()):
		return "matrix"
	case mayGuess && !p.named && o.Delimiter == "":
		if _, _, plain := findKeyedList(head, o.table().CommentMarks()); plain {
			return "adjlist"
		}
	}
	return ""
}

// looksLikeJSONLines looks for a first line that is a whole object, and no graph.
func looksLikeJSONLines(head []byte) bool {
	line, _, _ := bytes.Cut(bytes.TrimSpace(head), []byte{'\n'})
	line = bytes.TrimSpace(line)
	return bytes.HasPrefix(line, []byte("{")) && bytes.HasSuffix(line, []byte("}")) &&
		staysWhole(line) && !graphMember.Match(line)
}

// staysWhole reports whether line closes every bracket that it opens.
func staysWhole(line []byte) bool {
	var nesting pythonNesting
	for _, c := range line {
		nesting.pass(c)
	}
	return !nesting.inside()
}

// head returns the top of the file, unconsumed.
func (p *parser) head() []byte {
	head := p.file.Peek(headBytes)
	return head[:min(len(head), headBytes)]
}

func (p *parser) glance() table.Glance { return glanceAt(p.file, p.options.table()) }

func glanceAt(file *textfile.File, o table.Options) table.Glance {
	if file.Columns() != nil {
		o = table.Options{Delimiter: ",", Comment: "none"}
	}
	// The first rows of a large matrix must be seen whole.
	const fewestLines, mostBytes = 3, 4 << 20
	size := headBytes
	head := file.Peek(size)
	for len(head) >= size && size < mostBytes && bytes.Count(head[:size], []byte{'\n'}) < fewestLines {
		size *= 2
		head = file.Peek(size)
	}
	return table.NewGlance(head[:min(len(head), size)], len(head) >= size, o)
}

func signedFormat(head []byte) string {
	for _, s := range signatures {
		if s.pattern.Match(head) {
			return s.format
		}
	}
	return ""
}

var packedExtensions = []string{".gz", ".bz2", ".zst", ".gzip", ".zstd", ".xz"}

// splitName cuts "dir/a.e.gz" into "dir/a", "e" and ".gz".
func splitName(name string) (stem, extension, packed string) {
	if last := filepath.Ext(name); slices.Contains(packedExtensions, strings.ToLower(last)) {
		name = strings.TrimSuffix(name, last)
		packed = last
	}
	extension = filepath.Ext(name)
	return strings.TrimSuffix(name, extension), strings.TrimPrefix(extension, "."), packed
}

// leadingComments returns the lines at the top that start with mark, unconsumed.
func (p *parser) leadingComments(mark byte) []byte {
	head := p.file.Peek(headBytes)
	end := 0
	for line := range bytes.Lines(head) {
		if text := bytes.TrimSpace(line); len(text) > 0 && text[0] != mark {
			break
		}
		end += len(line)
	}
	return bytes.Clone(head[:end])
}
