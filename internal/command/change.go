package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// changeFlags say how to read changes, which job takes them, and where its result goes.
type changeFlags struct {
	where  whereFlags
	output outputFlags
	input  graphFlags
	follow bool
	id     string
}

func (t *tool) changeCommand() *cobra.Command {
	var f changeFlags
	cmd := &cobra.Command{
		Use:   "change CHANGES [JOB]",
		Short: "Change a job's graph, and print the values that change",
		Long: "Change a job's graph, wait until its result is right again, and print the values that changed.\n" +
			"JOB is the latest by default. CHANGES is a file, or - for standard input, with a line for each:\n\n" +
			"  + a b [weight]   add an edge, or set its weight\n" +
			"  - a b            remove an edge\n" +
			"  + a              add a vertex\n" +
			"  - a              remove a vertex, with its edges\n\n" +
			"It may also be a table with an op column, or a graph to add. All of it is applied, or none.",
		Example: t.examples("change enrolments.txt --data job", "change closed.csv --nats nats://127.0.0.1:4222 -o distances.tsv", "change - --follow"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.check(args[0]); err != nil {
				return err
			}
			return t.withJob(cmd.Context(), &f.where, jobArg(args[1:]), func(engine *cluster.Cluster, entry *cluster.Entry) error {
				c := &changeRun{tool: t, flags: &f, engine: engine, entry: entry, path: args[0]}
				return c.run(cmd.Context())
			})
		},
	}
	flags := cmd.Flags()
	f.output.register(flags)
	flags.Lookup("output").Usage = "check the whole result, and write it to this `file`, as run does"
	flags.BoolVarP(&f.follow, "follow", "f", false, "apply each line as it comes, and print values as they settle")
	flags.StringVar(&f.id, "id", "", "name the change, so that it counts once however often it is sent")
	f.input.register(flags)
	f.where.registerMemory(flags)
	f.where.register(flags)
	flags.SortFlags = false
	return cmd
}

func (f *changeFlags) check(path string) error {
	if f.follow && f.id != "" {
		return usagef("--id names one change, and with --follow each line is one")
	}
	if err := checkDistinct([]namedPath{{"the changes", path}}, f.output.paths()); err != nil {
		return err
	}
	return f.output.check(nil)
}

func (f *changeFlags) wantsResult() bool { return f.output.path != "" || f.output.edges != "" }

// changeRun is one run of the command.
type changeRun struct {
	*tool
	flags  *changeFlags
	engine *cluster.Cluster
	entry  *cluster.Entry
	path   string

	changer *cluster.Changer
	before  job.Status // only if a result or a report is wanted
	totals  changeTotals
}

func (c *changeRun) run(ctx context.Context) (err error) {
	f := c.flags
	var handle *cluster.Handle
	if f.wantsResult() {
		if handle, err = c.engine.Attach(c.entry.Spec, c.apps...); err != nil {
			return usage(err)
		}
	}
	apply := c.followLines
	if !f.follow {
		operations, err := interruptible(ctx, c.readFile)
		if err != nil {
			return cmp.Or(context.Cause(ctx), usage(err))
		}
		apply = func(ctx context.Context) error { return c.applyFile(ctx, operations) }
	}
	if f.wantsResult() || f.output.report != "" {
		if c.before, err = c.statusNow(ctx, c.engine, c.entry, &f.where); err != nil {
			return err
		}
	}
	err = c.whileServed(ctx, c.engine, c.entry, &f.where, func(ctx context.Context, changer *cluster.Changer) error {
		c.changer = changer
		return apply(ctx)
	})
	if f.follow && errors.Is(err, errInterrupted) && !c.totals.inFlight {
		c.summarizeChange(c.entry.Spec, &c.totals, true)
		return nil
	}
	if err != nil {
		return err
	}
	return errors.Join(c.conclude(ctx, handle), c.totals.skippedError())
}

func (c *changeRun) readFile() ([]job.Operation, error) {
	flags := c.flags.input
	if configured, err := cluster.ProgramFor(c.entry.Spec, c.apps); err == nil {
		flags.Repeated = cmp.Or(flags.Repeated, program.NeedsOf(configured).Repeated)
	}
	return c.readChanges(c.path, flags, c.entry.Spec.Graph.Directed)
}

func (c *changeRun) applyFile(ctx context.Context, operations []job.Operation) error {
	outcome, err := c.apply(ctx, job.Change{ID: c.flags.id, Operations: operations})
	switch {
	case err != nil:
		return err
	case outcome.Refusal != "":
		return usagef("%s is refused, and nothing has changed: %s", inputName(c.path), outcome.Refusal)
	case outcome.Repeated:
		c.note(fmt.Sprintf("a change with the id %q was sent before, so this one did nothing", outcome.ID))
	}
	return nil
}

// apply sends a change, and prints the values that differ once it has settled.
func (c *changeRun) apply(ctx context.Context, change job.Change) (job.ChangeOutcome, error) {
	stored := false
	c.totals.inFlight = true
	applied, err := c.changer.Change(ctx, change, func() { stored = true })
	switch {
	case errors.Is(err, errInterrupted) && stored:
		return job.ChangeOutcome{}, fmt.Errorf("%w; the change is stored, and %s waits for it", err, c.advice("result", c.entry.Spec.ID, &c.flags.where))
	case errors.Is(err, errInterrupted):
		return job.ChangeOutcome{}, fmt.Errorf("%w; the change may or may not be stored", err)
	case err != nil:
		return job.ChangeOutcome{}, err
	}
	c.totals.inFlight = false
	c.totals.add(applied)
	if c.flags.output.path == "-" || c.flags.output.edges == "-" {
		return applied.Outcome, nil
	}
	return applied.Outcome, printValues(applied.Settled.Values)
}

// conclude sums up, and writes whatever outputs are wanted.
func (c *changeRun) conclude(ctx context.Context, handle *cluster.Handle) error {
	f := c.flags
	spec := c.entry.Spec
	c.summarizeChange(spec, &c.totals, handle == nil)
	if handle == nil && f.output.report == "" {
		return nil
	}
	entry, err := c.engine.Job(ctx, spec.ID)
	if err != nil {
		return err
	}
	status, err := c.engine.Await(ctx, entry, nil)
	if err = cmp.Or(err, c.errorOf(spec.ID, status, &f.where)); err != nil {
		return err
	}
	status = countsSince(c.before, status)
	status.Round = c.totals.rounds
	f.output.change = &c.totals.changeReport
	if handle == nil {
		status.Check = job.CheckSkipped
		return f.output.writeReport(newReport(spec, status, "", c.elapsed()))
	}
	result, err := handle.Result(ctx)
	if err != nil {
		return err
	}
	return c.deliver(ctx, handle, status, result, &f.output)
}

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

func openInput(path string) (*os.File, error) {
	if path == "-" {
		return os.Stdin, nil
	}
	return os.Open(path)
}
