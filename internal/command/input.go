package command

import (
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// graphFlags say how to read a graph.
type graphFlags struct{ graphs.ReadOptions }

func (f *graphFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.Format, "format", "", "the graph's format, if not detected: "+strings.Join(graphs.Formats(), ", "))
	flags.BoolVar(&f.Directed, "directed", false, "read edges as directed")
	flags.BoolVar(&f.Undirected, "undirected", false, "read edges as undirected, whatever the file says")
	flags.StringVar(&f.Source, "source", "", "the `column` of edge sources, by header or number")
	flags.StringVar(&f.Target, "target", "", "the `column` of edge targets")
	flags.StringVar(&f.Weight, "weight", "", "the `column` or attribute of edge weights, or none")
	flags.StringVar(&f.Delimiter, "delimiter", "", "the text between fields, or tab or space")
	flags.StringVar(&f.Encoding, "encoding", "", "the character encoding, such as shift_jis")
	flags.StringVar(&f.Header, "header", "", "whether a table has a header: yes or no")
	flags.StringVar(&f.Decimal, "decimal", "", "the decimal mark: point or comma")
	flags.StringVar(&f.Comment, "comment", "", "the `characters` that start a comment, or none")
}

func (t *tool) loadGraph(path string, f *graphFlags) (*graphs.Graph, error) {
	g, err := graphs.Load(path, f.ReadOptions)
	if err != nil {
		return nil, usage(err)
	}
	t.note(g.Source().Notes...)
	return g, nil
}

// inputFlags say what a job runs on.
type inputFlags struct {
	graphFlags
	init string
}

func (f *inputFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.init, "init", "", "a `table` of vertices and their start values")
	f.graphFlags.register(flags)
}

func (t *tool) loadInput(r *request) (input program.Input, err error) {
	configured, err := r.app.Configure(r.params)
	if err != nil {
		return input, err
	}
	if loader, ok := configured.(program.TableLoader); ok {
		input, err = t.loadTableOrGraph(r, loader)
	} else {
		input.Graph, err = t.loadGraph(r.path, &r.input.graphFlags)
	}
	if input.Name = filepath.Base(r.path); err == nil && r.input.init != "" {
		input.Values, err = t.loadInit(r.input.init, input.Graph, &r.input.graphFlags)
	}
	return input, err
}

// loadTableOrGraph lets an app read a table of its own kind, and adds the parameters that suit it to the request.
func (t *tool) loadTableOrGraph(r *request, loader program.TableLoader) (input program.Input, err error) {
	flags := r.input.graphFlags
	file, err := textfile.Open(r.path, flags.Encoding)
	if err != nil {
		return input, err
	}
	defer file.Close()
	recognized, doubt := loader.Recognizes(file, flags.tableOptions())
	if doubt != "" && flags.Source == "" {
		t.note(doubt)
	}
	if flags.Source != "" || !recognized {
		input.Graph, err = t.loadOpenGraph(file, r.path, flags)
		return input, err
	}
	if r.input.init != "" {
		return input, usagef("%s holds its own values, so --init cannot give any", file.Name())
	}
	loaded, err := loader.LoadTable(file, flags.tableOptions())
	for _, param := range loaded.Params {
		if _, given := r.params[param.Name]; !given {
			r.params[param.Name] = param.Default
		}
	}
	t.note(loaded.Notes...)
	return loaded.Input, err
}

// loadOpenGraph opens a regular file afresh, as it may have a companion. A pipe can be read only once.
func (t *tool) loadOpenGraph(file *textfile.File, path string, flags graphFlags) (*graphs.Graph, error) {
	if info, err := os.Stat(path); path != "-" && err == nil && info.Mode().IsRegular() {
		return t.loadGraph(path, &flags)
	}
	flags.Encoding = "utf-8"
	g, err := graphs.Read(file, file.Name(), flags.ReadOptions)
	if err == nil {
		t.note(append(file.Notes(), g.Source().Notes...)...)
	}
	return g, err
}

func (f *graphFlags) tableOptions() table.Options {
	return table.Options{Delimiter: f.Delimiter, Header: f.Header, Decimal: f.Decimal, Comment: f.Comment}
}

// loadInit reads a table of vertices and numbers. A vertex that it leaves out gets NaN.
func (t *tool) loadInit(path string, g *graphs.Graph, f *graphFlags) ([]float64, error) {
	file, err := textfile.Open(path, f.Encoding)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := table.New(file, f.tableOptions(),
		table.Column{Names: []string{"vertex", "node", "id", "name", "station", "cell"}},
		table.Column{Names: []string{"value", "temperature", "reading", "init"}, Numeric: true, Optional: true})
	if err != nil {
		return nil, err
	}
	values, given := make([]float64, g.NumVertices()), 0
	for v := range values {
		values[v] = math.NaN()
	}
	for rows.Next() {
		v, known := g.Index(rows.Text(0))
		switch {
		case !known:
			return nil, rows.Errorf("the graph has no vertex %q", rows.Text(0))
		case rows.Missing(1):
			continue
		case !math.IsNaN(values[v]):
			return nil, rows.Errorf("vertex %q has a value already", rows.Text(0))
		}
		if values[v], err = rows.Float(1); err != nil {
			return nil, err
		} else if math.IsInf(values[v], 0) {
			return nil, rows.Errorf("the value of vertex %q is not finite", rows.Text(0))
		}
		given++
	}
	if rows.Err() == nil && given == 0 {
		return nil, rows.Errorf("the table gives no vertex a value; it needs the columns vertex and value")
	}
	if left := len(values) - given; left > 0 && rows.Err() == nil {
		t.note(path + " gives no value to " + counted(left, "vertex", "vertices") + ", so the app chooses")
	}
	t.note(append(file.Notes(), rows.Notes()...)...)
	return values, rows.Err()
}
