package parse

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/internal/table"
)

// The columns of an edge table, in the order of edgeColumns.
const (
	sourceColumn = iota
	targetColumn
	weightColumn
	typeColumn
)

// edgeColumns describes an edge table whose first row is top.
func edgeColumns(o Options, top []string) []table.Column {
	columns := []table.Column{
		sourceColumn: {Chosen: o.Source, Flag: "--source", Names: table.SourceHeaders},
		targetColumn: {Chosen: o.Target, Flag: "--target", Names: table.TargetHeaders},
		weightColumn: {Chosen: o.Weight, Flag: "--weight", Names: table.WeightHeaders, Numeric: true, Optional: true},
		typeColumn:   {Names: []string{"type"}, Optional: true},
	}
	if o.WeightAlias != "" {
		columns[weightColumn].Names = slices.Concat([]string{o.WeightAlias}, table.WeightHeaders)
	}
	if o.Weight == "none" {
		columns[weightColumn] = table.Column{Names: []string{"weight"}, Optional: true}
	}
	namesBoth := columns[sourceColumn].Find(top) >= 0 && columns[targetColumn].Find(top) >= 0
	if source, target, ok := pairedHeaders(top); ok && !namesBoth {
		columns[sourceColumn].Names = append(slices.Clip(table.SourceHeaders), source)
		columns[targetColumn].Names = append(slices.Clip(table.TargetHeaders), target)
	}
	return columns
}

// These words name an edge's ends only together, and with the same words round
// them: "subject" beside "sender" is no source, nor "start" beside "end".
var (
	pairedWords = [][2]string{
		{"subject", "object"}, {"head", "tail"}, {"source", "target"}, {"source", "destination"}, {"src", "dst"},
		{"src", "dest"}, {"origin", "destination"}, {"origin", "dest"}, {"startstation", "endstation"},
	}
	userHeader = regexp.MustCompile(`^(user|customer|reviewer|visitor|member|student|author|actor)s?(id|idx|name)?$`)
	itemHeader = regexp.MustCompile(`^(item|movie|film|product|book|song|track|artist|business|anime|game|article|asin|isbn|exam|course|paper)s?(id|idx|name)?$`)
)

func pairedHeaders(top []string) (source, target string, ok bool) {
	const widest = 256
	if len(top) > widest || slices.ContainsFunc(top, table.IsNumber) {
		return "", "", false
	}
	if isNeo4jExport(top) {
		return "_start", "_end", true
	}
	folded := foldAll(top)
	for _, words := range pairedWords {
		for i, header := range folded {
			if j := slices.Index(folded, strings.Replace(header, words[0], words[1], 1)); j >= 0 && folded[j] != header {
				return top[i], top[j], true
			}
		}
	}
	user := slices.IndexFunc(folded, userHeader.MatchString)
	item := slices.IndexFunc(folded, itemHeader.MatchString)
	if user < 0 || item < 0 {
		return "", "", false
	}
	return top[min(user, item)], top[max(user, item)], true
}

func foldAll(headers []string) []string {
	folded := make([]string, len(headers))
	for i, header := range headers {
		folded[i] = table.Fold(header)
	}
	return folded
}

// isNeo4jExport knows the table of APOC, which has a row for each vertex and then one for each edge.
func isNeo4jExport(top []string) bool {
	return slices.Contains(top, "_start") && slices.Contains(top, "_end")
}

// settleSideNames acts on the headers of the two ends, which may be empty.
func (p *parser) settleSideNames(source, target string) {
	a := table.Fold(source)
	b := table.Fold(target)
	twoKinds := userHeader.MatchString(a) && itemHeader.MatchString(b) || userHeader.MatchString(b) && itemHeader.MatchString(a)
	switch {
	case p.prefixes[0] != "":
	case p.options.Bipartite:
		p.nameSides(source, target)
	case twoKinds:
		p.notef("%q and %q look like two kinds of vertex, but an id that is in both columns is one vertex; pass --bipartite to keep them apart", source, target)
	}
}

var (
	keyHeader = regexp.MustCompile(`^(id|node|nodeid|vertex|vertexid|key|name)$`)
	// What describes a vertex and cannot be another one; and then what may be either.
	traitHeader     = regexp.MustCompile(`^(labels?|(first|last|full)?name|age|gender|sex|lat|latitude|lon|lng|longitude)$`)
	weakTraitHeader = regexp.MustCompile(`^(group|community|class|category|type|title|x|colou?r|size|value|degree)$`)
)

// isVertexTable judges by a header: a key, and after it no second vertex.
func isVertexTable(top []string) bool {
	if len(top) > 0 && table.IsIndex(top[0]) {
		top = top[1:]
	}
	columns := edgeColumns(Options{}, top)
	if len(top) < 2 || columns[sourceColumn].Find(top) >= 0 || columns[targetColumn].Find(top) >= 0 {
		return false
	}
	key := table.Fold(top[0])
	next := table.Fold(top[1])
	switch {
	case slices.ContainsFunc(top, neo4jKey.MatchString):
		return true
	case keyHeader.MatchString(key):
		return traitHeader.MatchString(next) || weakTraitHeader.MatchString(next) && key != "name"
	}
	return strings.HasSuffix(key, "id") && traitHeader.MatchString(next)
}

// notAnAmount matches the headers of numbers that are no weight.
var notAnAmount = regexp.MustCompile(`(^id|timestamp|date|year)$`)

// neo4jKey matches "personId:ID" and ":ID(Person)".
var neo4jKey = regexp.MustCompile(`:ID(\(.*\))?$`)

const vertexTableAlone = "this is a node table, with a row for each vertex and no edges; name the edges' file and pass this one as --vertex-table, or pass --source and --target if it does hold edges"
