package graphs

import (
	"io"

	"github.com/sanguine-graph/sanguine/graphs/internal/parse"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// ReadOptions settles what a file leaves open. The zero value detects
// everything. Error messages call each field by its command-line flag, which
// is its name in lower case.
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
}

// Formats returns the formats that can be read.
func Formats() []string { return parse.Formats() }

// Load reads the graph in a file, or in standard input if path is "-".
// Errors read "file:line: cause".
func Load(path string, o ReadOptions) (*Graph, error) {
	file, err := textfile.Open(path, o.Encoding)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readGraph(file, o, path != "-")
}

// Read reads a graph from a stream, and opens no file. The name appears in
// errors, and its extension helps to detect the format.
func Read(r io.Reader, name string, o ReadOptions) (*Graph, error) {
	file, err := textfile.New(r, name, o.Encoding)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readGraph(file, o, false)
}

func readGraph(file *textfile.File, o ReadOptions, onDisk bool) (*Graph, error) {
	parsed, err := parse.File(file, parse.Options(o), onDisk)
	if err != nil {
		return nil, err
	}
	g := newGraph(parsed.Names.List, &parsed.Edges, parsed.Directed)
	g.source.Format, g.source.Notes = parsed.Format, parsed.Notes
	g.source.MergedEdges -= parsed.Mirrored
	return g, nil
}
