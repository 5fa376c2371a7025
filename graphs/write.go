package graphs

import (
	"io"
	"os"

	"github.com/sanguine-graph/sanguine/graphs/internal/emit"
	"github.com/sanguine-graph/sanguine/internal/atomicfile"
)

// ValueKind tells formats that have types how to write a value.
type ValueKind int

// The kinds of value, and the text that [Values.Append] gives for each.
const (
	TextValues    = ValueKind(emit.Text)    // any
	IntegerValues = ValueKind(emit.Integer) // decimal digits, perhaps after a minus sign
	FloatValues   = ValueKind(emit.Float)   // what strconv.ParseFloat reads, such as Infinity or NaN
	BoolValues    = ValueKind(emit.Bool)    // true or false
)

// Values is a result for each vertex.
type Values struct {
	Kind ValueKind
	// Append appends the value of v to dst, as plain text without quotes.
	Append func(dst []byte, v int) []byte
	// Concurrent says that Append may be called from several goroutines at
	// once, which lets a large result be written faster.
	Concurrent bool
	// Fields are the parts of a value that is a struct. In place of the
	// value, all formats but TSV give each a column or an attribute.
	Fields []Field
}

// Field is a named part of each of some Values.
type Field struct {
	Name   string
	Kind   ValueKind
	Append func(dst []byte, v int) []byte
}

// WriteOptions says what to write, and how.
//
// With Values, the formats tsv, csv, json, jsonl and parquet hold the results
// alone, and nodelink, graphml, gexf, gml and dot hold the graph and its
// attributes with a "value" on each vertex. Without, every format holds the
// graph: json as nodelink, and the other tables with a row for each edge.
type WriteOptions struct {
	// Format is one of WriteFormats. If it is empty, Save goes by the file's
	// extension, and Write takes tsv for results and edgelist for a graph.
	Format string
	Values *Values
	// EdgeValues is a result for each edge, asked for by [Graph.EdgeIndex] from
	// an undirected edge's lesser end. Graph formats put it on the edges. Without
	// Values, tables hold source, target and value. An edge for which Append
	// appends nothing has no result.
	EdgeValues *Values
}

// WriteFormats returns the formats that can be written.
func WriteFormats() []string { return emit.Names() }

// Write writes g, its results or both, in the order of g's vertices.
//
// A name that the format cannot hold is an error, found before anything is
// written. The notes are for the user: they tell what else the format left out
// or changed, such as vertices without edges, weights or direction.
func Write(w io.Writer, g *Graph, o WriteOptions) (notes []string, err error) {
	out, err := planOutput("-", g, o)
	if err != nil {
		return nil, err
	}
	return out.plan.Notes, out.write(w)
}

// Save is [Write] to a file, which it replaces atomically, or to standard
// output if path is "-". A last extension of .gz or .zst compresses it. Results
// are TSV under an unknown extension, and go with the graph under .nodelink.json.
func Save(path string, g *Graph, o WriteOptions) (notes []string, err error) {
	out, err := planOutput(path, g, o)
	if err != nil {
		return nil, err
	}
	if path == "-" {
		return out.plan.Notes, out.write(os.Stdout)
	}
	return out.plan.Notes, atomicfile.Write(path, out.write)
}

// CheckSave reports why [Save] would refuse its arguments, and writes nothing.
// Call it before a long job: it reads no value, so &Values{} can stand for the
// results to come. If g is nil, it checks only the path and the format.
func CheckSave(path string, g *Graph, o WriteOptions) error {
	if _, err := planOutput(path, g, o); err != nil || path == "-" {
		return err
	}
	return atomicfile.Check(path)
}

// SavesGraph reports whether [Save] would write the graph and its attributes
// beside any results, and not the results alone.
func SavesGraph(path string, o WriteOptions) bool {
	out, err := planOutput(path, nil, o)
	return err == nil && out.format.HoldsAttributes()
}
