package command

import (
	"cmp"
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
	flags.StringVar(&f.Repeated, "repeated", "", "the weight of a repeated edge: first, last, min, max, sum or count (default the app's, or last)")
	flags.BoolVar(&f.Bipartite, "bipartite", false, "take sources and targets for two kinds of vertex, named HEADER:ID")
	flags.StringVar(&f.VertexTable, "vertex-table", "", "a `table` with a row for each vertex, whose columns are its attributes")
}

// loadGraph reads a graph for its own sake, with all that it holds.
func (t *tool) loadGraph(path string, f *graphFlags) (*graphs.Graph, error) {
	g, err := t.readGraph(path, f.ReadOptions)
	if err == nil {
		t.note(repeatsNote(g, f))
	}
	return g, err
}

func (t *tool) readGraph(path string, o graphs.ReadOptions) (*graphs.Graph, error) {
	g, err := graphs.Load(path, o)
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
	all  *pflag.FlagSet // of the command: what it will write bears on what is read
}

func (f *inputFlags) register(flags *pflag.FlagSet) {
	f.all = flags
	flags.StringVar(&f.init, "init", "", "a `table` of vertices and their start values")
	f.graphFlags.register(flags)
}

// value returns a flag of the command, or "" if it has none of that name.
func (f *inputFlags) value(name string) string {
	if f.all == nil || f.all.Lookup(name) == nil {
		return ""
	}
	return f.all.Lookup(name).Value.String()
}

func (f *inputFlags) outputs() *outputFlags {
	return &outputFlags{path: f.value("output"), edges: f.value("edges-out"), report: f.value("report")}
}

func (f *inputFlags) savesGraph() bool { return f.outputs().savesGraph() }

// configure also switches on an app's weights, if the user asked for them.
func (r *request) configure() (program.Program, error) {
	configured, err := r.app.Configure(r.params)
	_, chosen := r.params[weightedParam]
	if err != nil || chosen || !r.input.asksForWeights() || !canWeigh(r.app) || !program.NeedsOf(configured).Declared {
		return configured, err
	}
	r.params[weightedParam] = "true"
	return r.app.Configure(r.params)
}

// checkOutputs refuses those that would replace an input, or have nothing to hold.
func (r *request) checkOutputs(configured program.Program) error {
	outputs := r.input.outputs()
	if outputs.edges != "" && !program.NeedsOf(configured).EdgeValues {
		return usagef("%s gives the edges no values, so --edges-out has nothing to write", r.app.Info().Name)
	}
	inputs := []namedPath{
		{"the graph", r.path}, {"the --init table", r.input.init},
		{"the --vertex-table", r.input.VertexTable}, {"the --predicates file", r.predicates},
	}
	return checkDistinct(inputs, outputs.paths())
}

func (t *tool) loadInput(r *request) (input program.Input, err error) {
	configured, err := r.configure()
	if err != nil {
		return input, err
	}
	if err := r.checkOutputs(configured); err != nil {
		return input, err
	}
	needs := program.NeedsOf(configured)
	flags := r.input.graphFlags
	flags.Repeated = cmp.Or(flags.Repeated, needs.Repeated)
	flags.WeightAlias = needs.WeightAlias
	if _, isPipeline := r.app.(program.PipelineApp); !isPipeline && !r.input.savesGraph() {
		flags.Keep = &needs.Attributes
	}
	if loader, ok := configured.(program.TableLoader); ok {
		input, err = t.loadTableOrGraph(r, flags, loader)
	} else {
		input.Graph, err = t.readGraph(r.path, flags.ReadOptions)
	}
	if err != nil {
		return input, err
	}
	input.Name = filepath.Base(r.path)
	t.note(weightsNote(r, needs, input.Graph))
	if needs.Weights || !needs.Declared || r.input.savesGraph() {
		t.note(repeatsNote(input.Graph, &r.input.graphFlags))
	}
	switch {
	case r.input.init == "":
	case needs.Declared && !needs.Init:
		t.note(r.app.Info().Name + " takes no start values, so --init changes nothing")
	default:
		input.Values, err = t.loadInit(r.input.init, input.Graph, &flags)
	}
	return input, err
}

// loadTableOrGraph lets an app read a table of its own kind, and adds the parameters that suit it to the request.
func (t *tool) loadTableOrGraph(r *request, flags graphFlags, loader program.TableLoader) (input program.Input, err error) {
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
	if flags.VertexTable != "" || flags.Bipartite {
		return input, usagef("%s is read by the app itself, so --vertex-table and --bipartite do not apply", file.Name())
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

// loadOpenGraph opens a file or a folder afresh, as it may have a companion. A pipe can be read only once.
func (t *tool) loadOpenGraph(file *textfile.File, path string, flags graphFlags) (*graphs.Graph, error) {
	if info, err := os.Stat(path); path != "-" && err == nil && (info.Mode().IsRegular() || info.IsDir()) {
		return t.readGraph(path, flags.ReadOptions)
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
