package graphs

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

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
	// Fields are the parts of a value that is a struct. CSV, JSON and Parquet
	// give each a column, and graph formats an attribute.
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
// With Values, the formats tsv, csv and json hold the results alone, and
// nodelink, graphml, gexf, gml and dot hold the graph with a "value" on each
// vertex. Without, every format holds the graph: tsv and csv as an edge table,
// and json as nodelink.
type WriteOptions struct {
	// Format is one of WriteFormats. If it is empty, Save goes by the file's
	// extension, and Write takes tsv for results and edgelist for a graph.
	Format string
	Values *Values
	// EdgeValues is a result for each edge, asked for by [Graph.EdgeIndex] from
	// an undirected edge's lesser end. Graph formats put it on the edges. Without
	// Values, tables hold source, target and value.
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
	return out.notes, out.write(w)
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
		return out.notes, out.write(os.Stdout)
	}
	return out.notes, atomicfile.Write(path, out.write)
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

// An output is a write that has passed its checks.
type output struct {
	graph    *Graph
	values   *Values
	format   *emit.Format
	compress func(io.Writer) (io.WriteCloser, error) // nil for plain text
	notes    []string
}

func planOutput(path string, g *Graph, o WriteOptions) (*output, error) {
	out := &output{graph: g, values: o.Values}
	err := out.chooseFormat(strings.ToLower(filepath.Base(path)), o.Format)
	if err == nil && g != nil {
		out.notes, err = out.format.Check(g)
	}
	if err != nil && path != "-" {
		err = fmt.Errorf("cannot write %s: %w", path, err)
	}
	return out, err
}

func (out *output) chooseFormat(file, format string) (err error) {
	switch extension := filepath.Ext(file); extension {
	case ".gz":
		out.compress = func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }
	case ".zst":
		out.compress = func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) }
	case ".bz2", ".xz", ".zip", ".7z", ".lz4":
		return fmt.Errorf("output cannot be compressed as %s: use .gz or .zst", extension)
	}
	if out.compress != nil {
		file = strings.TrimSuffix(file, filepath.Ext(file))
	}
	if format != "" {
		out.format, err = emit.Named(format, out.values != nil)
	} else {
		out.format, err = emit.ForFile(file, out.values != nil)
	}
	return err
}

func (out *output) write(w io.Writer) error {
	var values *emit.Values
	if v := out.values; v != nil {
		if v.Append == nil || v.Kind < TextValues || v.Kind > BoolValues {
			return errors.New("the values to write need an Append function and a known Kind")
		}
		values = &emit.Values{Kind: emit.Kind(v.Kind), Append: v.Append}
	}
	if out.compress == nil {
		return out.format.Write(w, out.graph, values)
	}
	compressor, err := out.compress(w)
	if err != nil {
		return err
	}
	return cmp.Or(out.format.Write(compressor, out.graph, values), compressor.Close())
}
