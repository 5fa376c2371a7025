package command

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/atomicfile"
	"github.com/sanguine-graph/sanguine/internal/picture"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// previewLines is how many results a terminal shows.
const previewLines = 10

// outputFlags say where a finished job's result and report go.
type outputFlags struct {
	path    string
	edges   string
	report  string
	fields  bool
	noCheck bool

	change *changeReport // for the report of a change; it is no flag
}

func (f *outputFlags) register(flags *pflag.FlagSet) {
	flags.StringVarP(&f.path, "output", "o", "", "write the result to this `file`: .tsv, .csv, .json, .parquet, .graphml, .gml, .dot, .svg, .png and more")
	flags.StringVar(&f.edges, "edges-out", "", "write the edges' values to this `file`, as source, target and value")
	flags.BoolVar(&f.fields, "fields", false, "give each field of a struct a column or an attribute of its own in -o, as .parquet and .jsonl always do")
	flags.StringVar(&f.report, "report", "", "write the job's counts and time to this `file`, as JSON")
	flags.BoolVar(&f.noCheck, "no-check", false, "skip the app's check of its result")
}

func (f *outputFlags) paths() []namedPath {
	return []namedPath{{"-o", f.path}, {"--edges-out", f.edges}, {"--report", f.report}}
}

// These stand for the results to come, in a check.
var (
	ofVertices = graphs.WriteOptions{Values: &graphs.Values{}}
	ofEdges    = graphs.WriteOptions{EdgeValues: &graphs.Values{}}
)

// savesGraph reports whether an output holds the graph with its attributes.
func (f *outputFlags) savesGraph() bool {
	return graphs.SavesGraph(f.path, ofVertices) || graphs.SavesGraph(f.edges, ofEdges)
}

// check finds what would keep a result from being written, before the work is done. The graph may be nil.
func (f *outputFlags) check(g *graphs.Graph) error {
	if err := checkDistinct(nil, f.paths()); err != nil {
		return err
	}
	if f.report != "" {
		if err := atomicfile.Check(f.report); err != nil {
			return usage(err)
		}
	}
	if f.edges != "" {
		if err := checkSave(f.edges, g, ofEdges); err != nil {
			return err
		}
	}
	switch {
	case f.path == "":
		return nil
	case picture.Handles(f.path) && g == nil:
		return usage(atomicfile.Check(f.path))
	case picture.Handles(f.path):
		return usage(picture.Check(f.path, g))
	}
	return checkSave(f.path, g, ofVertices)
}

func checkSave(path string, g *graphs.Graph, o graphs.WriteOptions) error {
	if err := checkExtension(path); err != nil {
		return err
	}
	return usage(graphs.CheckSave(path, g, o))
}

// deliver checks a result, writes it unless it is wrong, and sums the job up.
func (t *tool) deliver(ctx context.Context, handle *cluster.Handle, status job.Status, result program.Result, f *outputFlags) error {
	spec := handle.Spec
	if status.Wrong() && f.noCheck {
		t.note("when it was last checked, " + status.CheckFailure)
	}
	status.Check = job.CheckSkipped
	err := error(nil)
	if !f.noCheck {
		status, err = handle.Check(ctx, result, status)
	}
	if err == nil {
		err = program.Guard(func() error { return t.writeResults(spec, result, f) })
	}
	r := newReport(spec, status, result.Describe(), time.Since(t.started))
	t.summarize(spec, status, r)
	return errors.Join(err, f.writeReport(r))
}

func (f *outputFlags) writeReport(r reportFile) error {
	if f.report == "" {
		return nil
	}
	r.Change = f.change
	data, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.WriteFile(f.report, append(data, '\n'))
}

func (t *tool) writeResults(spec *job.Spec, result program.Result, f *outputFlags) error {
	extras := program.ExtrasOf(result)
	t.note(extras.Notes...)
	if f.edges != "" && extras.EdgeValues == nil {
		return usagef("%s gives the edges no values, so --edges-out has nothing to write", spec.App)
	}
	if f.path != "" || f.edges != "-" {
		if err := t.writeVertices(spec, result, extras, f); err != nil {
			return err
		}
	}
	if f.edges == "" {
		return nil
	}
	return t.save(f.edges, result.Graph(), graphs.WriteOptions{EdgeValues: extras.EdgeValues})
}

func (t *tool) writeVertices(spec *job.Spec, result program.Result, extras program.Extras, f *outputFlags) error {
	g := result.Graph()
	values := result.Values()
	if picture.Handles(f.path) {
		drawn, err := picture.Save(f.path, g, picture.Options{Values: &values, Title: spec.App + " on " + spec.Graph.Name})
		t.note(drawn.Note)
		return err
	}
	// Only text may come from a program's own Format, which need not be safe to share.
	values.Concurrent = values.Kind != graphs.TextValues
	if f.fields || alwaysHasFields.MatchString(f.path) {
		values.Fields = extras.Fields
	}
	if graphs.SavesGraph(f.path, ofVertices) {
		return t.save(f.path, g, graphs.WriteOptions{Values: &values, EdgeValues: extras.EdgeValues})
	}
	if extras.Omits != nil {
		g, values = without(g, values, extras.Omits)
	}
	if f.path == "" && isTerminal(os.Stdout) {
		preview(g, values)
		return nil
	}
	return t.save(cmp.Or(f.path, "-"), g, graphs.WriteOptions{Values: &values})
}

// The other formats write a struct as one value unless asked, as they always have.
var alwaysHasFields = regexp.MustCompile(`(?i)\.(parquet|jsonl|ndjson)(\.gz|\.zst)?$`)

func (t *tool) save(path string, g *graphs.Graph, o graphs.WriteOptions) error {
	notes, err := graphs.Save(path, g, o)
	t.note(notes...)
	return err
}

// without returns the vertices that are not omitted, and their values.
func without(g *graphs.Graph, values graphs.Values, omits func(v int) bool) (*graphs.Graph, graphs.Values) {
	if !omitsAny(g, omits) {
		return g, values // a subgraph would copy every edge
	}
	kept, original := graphs.Subgraph(g, func(v int) bool { return !omits(v) })
	renumbered := func(write func([]byte, int) []byte) func([]byte, int) []byte {
		return func(dst []byte, v int) []byte { return write(dst, original[v]) }
	}
	values.Append = renumbered(values.Append)
	values.Fields = slices.Clone(values.Fields)
	for i, field := range values.Fields {
		values.Fields[i].Append = renumbered(field.Append)
	}
	return kept, values
}

func omitsAny(g *graphs.Graph, omits func(v int) bool) bool {
	for v := range g.NumVertices() {
		if omits(v) {
			return true
		}
	}
	return false
}

func preview(g *graphs.Graph, values graphs.Values) {
	for v := range min(previewLines, g.NumVertices()) {
		fmt.Printf("%s\t%s\n", printable(g.Name(v)), printable(string(values.Append(nil, v))))
	}
	if more := g.NumVertices() - previewLines; more > 0 {
		fmt.Printf("… and %s more; -o FILE or a pipe takes them all\n", grouped(more))
	}
}

// printable quotes text that could drive a terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}
