package graphs

import (
	"io"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/parse"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// ReadOptions settles what a file leaves open. The zero value detects
// everything. Error messages call each field by its command-line flag, which
// is its name in lower case, with a hyphen between words.
type ReadOptions struct {
	// Format is one of Formats.
	Format string
	// Directed and Undirected override what the file declares. A file that
	// declares nothing is undirected.
	Directed, Undirected bool
	// Source, Target and Weight pick columns, by header or by number from 1.
	// Weight also names an edge attribute, and "none" drops the weights.
	Source, Target, Weight string
	// Delimiter is the text between fields, or "tab" or "space".
	Delimiter string
	// Encoding is a character encoding, such as "shift_jis".
	Encoding string
	// Header is "yes" or "no": whether the first row is something other than an edge.
	Header string
	// Decimal is "point" or "comma": the decimal mark of the weights.
	Decimal string
	// Comment holds the characters that start a comment line in a list or
	// table, or is "none". They are # and % unless it is set.
	Comment string
	// Repeated is the weight of an edge that is listed more than once: "first",
	// "last" (the default), "min", "max", "sum" or "count". The edge has the
	// attributes of the repeat whose weight was kept, or else of the last.
	Repeated string
	// Bipartite makes a table's sources and targets different vertices, named
	// "HEADER:ID", or "source:ID" and "target:ID" where there is no header.
	Bipartite bool
	// VertexTable is the path of a table with a row for each vertex. Its
	// columns become attributes, and vertices that no edge names are added.
	VertexTable string
	// WeightAlias names a column or attribute that is the weight if the file has
	// it, and Weight is not set. It is no flag.
	WeightAlias string
	// Keep names the attributes to keep, so that the others cost nothing. Nil
	// keeps all. It is no flag.
	Keep *AttributeNames
}

// AttributeNames lists attributes of vertices and of edges, in any letter case.
type AttributeNames struct{ Vertex, Edge []string }

// Formats returns the formats that can be read.
func Formats() []string { return parse.Formats() }

// Load reads the graph in a file or a folder of part files, or in standard
// input if path is "-". Errors read "file:line: cause".
func Load(path string, o ReadOptions) (*Graph, error) {
	file, err := textfile.Open(path, o.Encoding)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readGraph(file, o, path != "-")
}

// Read reads a graph from a stream, and opens no file but a VertexTable. The
// name appears in errors, and its extension helps to detect the format.
func Read(r io.Reader, name string, o ReadOptions) (*Graph, error) {
	file, err := textfile.New(r, name, o.Encoding)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readGraph(file, o, false)
}

func (o ReadOptions) forParser() parse.Options {
	options := parse.Options{
		Format: o.Format, Directed: o.Directed, Undirected: o.Undirected,
		Source: o.Source, Target: o.Target, Weight: o.Weight, WeightAlias: o.WeightAlias,
		Delimiter: o.Delimiter, Encoding: o.Encoding, Header: o.Header, Decimal: o.Decimal, Comment: o.Comment,
		Bipartite: o.Bipartite, VertexTable: o.VertexTable,
	}
	if o.Keep != nil {
		options.Keep = &parse.AttributeNames{Vertex: o.Keep.Vertex, Edge: o.Keep.Edge}
	}
	return options
}

func readGraph(file *textfile.File, o ReadOptions, onDisk bool) (*Graph, error) {
	rule, err := csr.RuleNamed(o.Repeated)
	if err != nil {
		return nil, err
	}
	parsed, err := parse.File(file, o.forParser(), onDisk)
	if err != nil {
		return nil, err
	}
	g, err := assemble(parsed, rule)
	if err != nil {
		return nil, file.ErrorAt(0, "%w", err)
	}
	if o.Bipartite && !g.Bipartite() {
		return nil, file.ErrorAt(0, "--bipartite is for tables and lists; a %s file declares its vertices, and gives them sides with an attribute %q of 0 or 1", parsed.Format, parse.SideAttribute)
	}
	return g, nil
}

func assemble(parsed *parse.Graph, rule csr.Rule) (*Graph, error) {
	options := csr.Options{Directed: parsed.Directed, Rule: rule, Consume: parsed.EdgeAttributes.Empty()}
	g, err := newGraph(parsed.Names.List, &parsed.Edges, options)
	if err != nil {
		return nil, err
	}
	if !options.Consume {
		rows := parsed.Edges.Origins(&g.out, options)
		for index, position := range rows {
			rows[index] = parsed.AttributeRow(position)
		}
		g.edgeAttributes = parsed.EdgeAttributes.Views(len(rows), rows)
	}
	g.vertexAttributes = parsed.VertexViews
	g.sides = parsed.Sides
	g.terminals = parsed.Terminals
	g = g.withDeclaredSides()
	g.source.Format = parsed.Format
	g.source.Notes = append(parsed.Notes, parsed.EdgeAttributes.Notes()...)
	if rule != csr.Count {
		g.source.Weight = parsed.WeightName
	}
	g.source.VertexAttributes = parsed.VertexAttributeNames
	for _, field := range parsed.EdgeAttributes.Fields() {
		g.source.EdgeAttributes = append(g.source.EdgeAttributes, field.Name)
		if field.Numeric {
			g.source.NumericEdgeAttributes = append(g.source.NumericEdgeAttributes, field.Name)
		}
	}
	return g, nil
}
