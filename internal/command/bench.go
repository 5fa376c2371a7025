package command

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/bench/paper"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/atomicfile"
)

// detectionTimeFactor is how much longer a run may take if it times detection, for which it needs many violations.
const detectionTimeFactor = 10

type benchFlags struct {
	quick, list       bool
	out, graph        string
	repeats, vertices int
	suite             paper.Suite
}

func (t *tool) benchCommand() *cobra.Command {
	var f benchFlags
	var names []cobra.Completion
	for _, e := range paper.Experiments() {
		names = append(names, e.Name)
	}
	cmd := &cobra.Command{
		Use:   "bench [EXPERIMENT]...",
		Short: "Run the paper's experiments, and print its figures beside ours",
		Long: "Run the paper's experiments on the emulated WAN, and print its figures beside ours.\n" +
			"All take about a quarter of an hour, and --quick under two. They need the apps color and weather.\n" +
			"The experiments are " + strings.Join(names, ", ") + ".",
		Example:   t.examples("bench --quick", "bench --out results", "bench social --repeats 5 --graph social.edgelist", "bench --list"),
		ValidArgs: names,
		RunE:      func(cmd *cobra.Command, args []string) error { return t.bench(cmd.Context(), args, &f) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.quick, "quick", false, "run only the benefits on aws, at full size, and a short test of detection")
	flags.BoolVar(&f.list, "list", false, "list the runs, and make none")
	flags.StringVar(&f.out, "out", "", "write the tables, JSON and SVG charts to this `folder`")
	flags.IntVar(&f.repeats, "repeats", 0, "runs of each setting (default 2 or 3; see --list)")
	flags.StringVar(&f.graph, "graph", "", "colour the graph in this `file`, in place of a generated one")
	flags.IntVar(&f.vertices, "vertices", 50_000, "of the generated graph; weather's grid has about as many as the coloured graph")
	flags.IntVar(&f.suite.Batch, "batch", 100, "the most vertices in a task; 0 leaves it to the engine")
	flags.IntVar(&f.suite.Steps, "steps", 1, "of weather on a WAN; without one it takes three times as many")
	flags.DurationVar(&f.suite.Duration, "duration", 2*time.Second, "of a conjunctive run; those that time detection take up to ten times as long, unless --quick")
	flags.SortFlags = false
	return cmd
}

func (t *tool) bench(ctx context.Context, names []string, f *benchFlags) error {
	if f.repeats < 0 || f.suite.Steps < 1 || f.suite.Duration <= 0 {
		return usagef("--repeats, --steps and --duration must be above zero")
	}
	experiments, err := paper.Choose(names, f.quick, f.repeats)
	if err != nil {
		return usage(err)
	}
	if f.list {
		for _, e := range experiments {
			fmt.Print(e.Describe())
		}
		return nil
	}
	if err := t.prepareSuite(ctx, f, experiments); err != nil {
		return cmp.Or(context.Cause(ctx), usage(err))
	}
	results := f.suite.NewResults(version(), strings.Join(append([]string{t.name}, os.Args[1:]...), " "))
	fmt.Print(results.Preamble())
	for _, e := range experiments {
		outcome, err := f.suite.Run(ctx, e)
		if err != nil {
			return err
		}
		fmt.Print(outcome.Markdown())
		// Saving as it goes keeps what was finished before a Ctrl-C.
		results.Outcomes = append(results.Outcomes, outcome)
		if f.out != "" {
			if err := results.Save(f.out); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *tool) prepareSuite(ctx context.Context, f *benchFlags, experiments []paper.Experiment) (err error) {
	s := &f.suite
	s.Apps = t.apps
	s.Log = t.log
	s.Progress = t.say
	s.Detecting = detectionTimeFactor * s.Duration
	if f.quick {
		s.Detecting = s.Duration
	}
	if err := s.Admit(experiments); err != nil {
		return err
	}
	s.Social, err = interruptible(ctx, func() (*graphs.Graph, error) {
		if f.graph != "" {
			return t.loadGraph(f.graph, &graphFlags{})
		}
		return paper.SocialGraph(f.vertices)
	})
	s.SocialName = "a generated power-law cluster graph"
	if f.graph != "" {
		s.SocialName = printable(filepath.Base(f.graph))
	}
	if err != nil || f.out == "" {
		return err
	}
	if err := os.MkdirAll(f.out, 0o777); err != nil {
		return err
	}
	return atomicfile.Check(filepath.Join(f.out, "paper.json"))
}
