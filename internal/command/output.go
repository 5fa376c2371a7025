package command

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/atomicfile"
	"github.com/sanguine-graph/sanguine/internal/picture"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// previewLines is how many results a terminal shows.
const previewLines = 10

// outputFlags say where a finished job's result and report go.
type outputFlags struct {
	path    string
	report  string
	noCheck bool
}

func (f *outputFlags) register(flags *pflag.FlagSet) {
	flags.StringVarP(&f.path, "output", "o", "", "write the result to this `file`: .tsv, .csv, .json, .graphml, .gml, .dot, .svg, .png and more")
	flags.StringVar(&f.report, "report", "", "write the job's counts and time to this `file`, as JSON")
	flags.BoolVar(&f.noCheck, "no-check", false, "skip the app's check of its result")
}

// check finds what would keep a result from being written, before the work is done. The graph may be nil.
func (f *outputFlags) check(g *graphs.Graph) error {
	if f.report != "" {
		if err := atomicfile.Check(f.report); err != nil {
			return usage(err)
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
	return usage(graphs.CheckSave(f.path, g, graphs.WriteOptions{Values: &graphs.Values{}}))
}

// deliver checks a result, writes it unless it is wrong, and sums the job up.
func (t *tool) deliver(spec *job.Spec, status job.Status, result program.Result, f *outputFlags) error {
	check, err := checkSkipped, error(nil)
	if !f.noCheck {
		check, err = runCheck(result)
	}
	if err == nil {
		err = program.Guard(func() error { return t.writeResult(spec, result, f.path) })
	}
	r := newReport(spec, status, check, result.Describe(), time.Since(t.started))
	t.summarize(spec, r)
	if f.report == "" {
		return err
	}
	data, marshalErr := json.MarshalIndent(r, "", "  ")
	if marshalErr == nil {
		marshalErr = atomicfile.WriteFile(f.report, append(data, '\n'))
	}
	return errors.Join(err, marshalErr)
}

func runCheck(result program.Result) (checkOutcome, error) {
	switch checked, err := result.Check(); {
	case err != nil:
		return checkFailed, err
	case checked:
		return checkPassed, nil
	}
	return checkAbsent, nil
}

func (t *tool) writeResult(spec *job.Spec, result program.Result, path string) error {
	g, values := result.Graph(), result.Values()
	switch {
	case path == "" && isTerminal(os.Stdout):
		preview(g, values)
		return nil
	case path == "":
		path = "-"
	case picture.Handles(path):
		drawn, err := picture.Save(path, g, picture.Options{Values: &values, Title: spec.App + " on " + spec.Graph.Name})
		t.note(drawn.Note)
		return err
	}
	notes, err := graphs.Save(path, g, graphs.WriteOptions{Values: &values})
	t.note(notes...)
	return err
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
