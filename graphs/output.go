package graphs

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/emit"
	"github.com/sanguine-graph/sanguine/graphs/internal/parse"
)

// An output is a write that has passed its checks.
type output struct {
	options  WriteOptions
	format   *emit.Format
	plan     *emit.Plan                              // nil without a graph
	compress func(io.Writer) (io.WriteCloser, error) // nil for plain text
}

func planOutput(path string, g *Graph, o WriteOptions) (*output, error) {
	out := &output{options: o}
	err := out.chooseFormat(strings.ToLower(filepath.Base(path)))
	if err == nil && g != nil {
		out.plan, err = out.format.Plan(out.data(g))
	}
	if err != nil && path != "-" {
		err = fmt.Errorf("cannot write %s: %w", path, err)
	}
	return out, err
}

func (out *output) chooseFormat(file string) (err error) {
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
	purpose := emit.ForGraph
	if out.options.Values != nil {
		purpose = emit.ForResults
	} else if out.options.EdgeValues != nil {
		purpose = emit.ForEdgeResults
	}
	if out.options.Format != "" {
		out.format, err = emit.Named(out.options.Format, purpose)
	} else {
		out.format, err = emit.ForFile(file, purpose)
	}
	return err
}

func (out *output) data(g *Graph) emit.Data {
	data := emit.Data{
		Graph:            g,
		Values:           out.options.Values.forEmit(),
		EdgeValues:       out.options.EdgeValues.forEmit(),
		VertexAttributes: columnsOf(g.vertexAttributes),
		EdgeAttributes:   columnsOf(g.edgeAttributes),
	}
	if _, declared := g.VertexAttribute(parse.SideAttribute); g.Bipartite() && !declared && out.format.HoldsAttributes() {
		data.VertexAttributes = append(data.VertexAttributes, emit.Column{
			Name:   parse.SideAttribute,
			Kind:   emit.Integer,
			Append: func(dst []byte, v int) []byte { return strconv.AppendInt(dst, int64(g.Side(v)), 10) },
			Has:    func(int) bool { return true },
		})
	}
	return data
}

func columnsOf(views []attr.View) []emit.Column {
	kinds := [...]emit.Kind{attr.Number: emit.Float, attr.Text: emit.Text, attr.Bool: emit.Bool, attr.List: emit.List}
	var columns []emit.Column
	for _, view := range views {
		column := emit.Column{Name: view.Name, Kind: kinds[view.Kind], Has: view.Has}
		column.Append = func(dst []byte, i int) []byte { return append(dst, view.Text(i)...) }
		if view.Whole {
			column.Kind = emit.Integer
		}
		columns = append(columns, column)
	}
	return columns
}

func (v *Values) forEmit() *emit.Values {
	if v == nil {
		return nil
	}
	values := &emit.Values{Column: emit.Column{Name: "value", Kind: emit.Kind(v.Kind), Append: v.Append}, Concurrent: v.Concurrent}
	for _, field := range v.Fields {
		values.Fields = append(values.Fields, emit.Column{Name: field.Name, Kind: emit.Kind(field.Kind), Append: field.Append})
	}
	return values
}

// valid reports whether v, which may be nil, can be written.
func (v *Values) valid() bool {
	if v == nil {
		return true
	}
	for _, field := range append([]Field{{Kind: v.Kind, Append: v.Append}}, v.Fields...) {
		if field.Append == nil || field.Kind < TextValues || field.Kind > BoolValues {
			return false
		}
	}
	return true
}

func (out *output) write(w io.Writer) error {
	if !out.options.Values.valid() || !out.options.EdgeValues.valid() {
		return errors.New("the values to write need an Append function and a known Kind")
	}
	if out.compress == nil {
		return out.plan.Write(w)
	}
	compressor, err := out.compress(w)
	if err != nil {
		return err
	}
	return cmp.Or(out.plan.Write(compressor), compressor.Close())
}
