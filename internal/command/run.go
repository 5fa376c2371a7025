package command

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
)

// cancelTimeout bounds what is done on the way out, after Ctrl-C.
const cancelTimeout = 5 * time.Second

// runFlags say where a job runs, for how long, and where its result goes.
type runFlags struct {
	where   whereFlags
	output  outputFlags
	timeout time.Duration
}

func (f *runFlags) registerTimeout(flags *pflag.FlagSet) {
	flags.DurationVar(&f.timeout, "timeout", 0, "cancel the job if it runs longer than this, such as 90s or 2h")
}

// check finds the mistakes that can be found before any work.
func (f *runFlags) check() error {
	if f.timeout < 0 {
		return usagef("--timeout is %s, and must not be negative", f.timeout)
	}
	if f.where.copies < 0 || f.where.copies > maxCopies {
		return usagef("--copies is %d, and must be from 1 to %d", f.where.copies, maxCopies)
	}
	return f.output.check(nil)
}

func (t *tool) runCommand() *cobra.Command {
	var (
		described jobFlags
		f         runFlags
	)
	cmd := &cobra.Command{
		Use:   "run APP GRAPH",
		Short: "Run an app on a graph, and check its result",
		Long: "Run an app on a graph, and check its result. GRAPH is a file, or - for standard input.\n" +
			"Results go to standard output, one vertex and value a line.\n" +
			"The job runs in this process, unless --nats or NATS_URL names a fleet's server.",
		Example: t.examples(
			"run color social.edgelist -o colors.tsv",
			"run color social.edgelist --wan aws --mode sequential --report report.json",
			"run weather grid.edgelist --param steps=50 --init start.csv --data job",
			"run color social.edgelist --nats nats://127.0.0.1:4222"),
		Args: argumentsOfUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := t.newRequest(args[0], args[1], &described)
			if err != nil {
				return err
			}
			return t.run(cmd.Context(), r, &f)
		},
	}
	flags := cmd.Flags()
	f.output.register(flags)
	flags.StringVar(&f.where.data, "data", "", "keep the job in this `folder`, for verify and resume")
	f.registerTimeout(flags)
	described.register(flags)
	f.where.registerMemory(flags)
	f.where.registerForSubmit(flags)
	flags.SortFlags = false
	return cmd
}

func (t *tool) run(ctx context.Context, r *request, f *runFlags) (err error) {
	named := f.where.remote()
	if err := errors.Join(f.check(), f.where.resolve()); err != nil {
		return err
	}
	if f.where.remote() {
		if !named {
			t.note("running on " + cluster.Redact(f.where.access.URL) + ", since NATS_URL is set")
		}
		return t.withCluster(ctx, &f.where, func(engine *cluster.Cluster) error {
			planned, err := t.planFor(ctx, r, f)
			if err != nil {
				return err
			}
			return t.runPlanned(ctx, engine, r, planned, f)
		})
	}
	planned, err := t.planFor(ctx, r, f)
	if err != nil {
		return err
	}
	engine, err := cluster.Embed(server.Config{Data: f.where.data, Log: t.log})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	engine.MemoryBudget = int(f.where.memory)
	return t.runPlanned(ctx, engine, r, planned, f)
}

func (t *tool) planFor(ctx context.Context, r *request, f *runFlags) (*plan.Plan, error) {
	planned, err := interruptible(ctx, func() (*plan.Plan, error) { return t.plan(r) })
	if err != nil {
		return nil, err
	}
	return planned, f.output.check(planned.Input.Graph)
}

func (t *tool) runPlanned(ctx context.Context, engine *cluster.Cluster, r *request, planned *plan.Plan, f *runFlags) error {
	submitted, err := engine.Start(ctx, planned, r.app, f.timeout)
	if err != nil {
		return err
	}
	if f.where.remote() {
		t.say("job %s is submitted", submitted.Spec.ID)
	}
	return t.complete(ctx, engine, submitted, job.Running, f)
}

// complete takes a stored job to its end, and delivers its result.
func (t *tool) complete(ctx context.Context, engine *cluster.Cluster, handle *cluster.Handle, state job.State, f *runFlags) (err error) {
	defer t.observe(ctx, engine, handle.Spec.ID)()
	defer func() { t.linger(ctx, err) }()
	status, err := t.finish(ctx, engine, handle, state, &f.where)
	if err != nil {
		return err
	}
	result, err := handle.Result(ctx)
	if err != nil {
		return err
	}
	if t.http == nil {
		engine.Discard()
	}
	return t.deliver(ctx, handle, status, result, &f.output)
}

// finish sees a job to its end: in this process, or else on a fleet, where Ctrl-C cancels it.
func (t *tool) finish(ctx context.Context, engine *cluster.Cluster, handle *cluster.Handle, state job.State, where *whereFlags) (job.Status, error) {
	spec := handle.Spec
	follow := handle.Drive
	if where.remote() || state != job.Running {
		follow = handle.Await
	}
	progress := t.newProgress()
	status, err := follow(ctx, progress.show)
	progress.clear()
	switch {
	case err == nil:
		return status, t.errorOf(spec.ID, status, where)
	case where.remote() && errors.Is(err, errInterrupted):
		return status, t.cancelOnInterrupt(ctx, engine, spec.ID, where)
	case where.data != "" && errors.Is(err, errInterrupted):
		return status, fmt.Errorf("%w; %s finishes the job", err, t.advice("resume", spec.ID, where))
	case where.data != "" && errors.Is(err, server.ErrFull):
		return status, fmt.Errorf("%w; once there is room, %s finishes the job", err, t.advice("resume", spec.ID, where))
	}
	return status, err
}

func (t *tool) cancelOnInterrupt(ctx context.Context, engine *cluster.Cluster, id string, where *whereFlags) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), cancelTimeout)
	defer cancel()
	switch entry, err := engine.Cancel(ctx, id); {
	case err != nil:
		return fmt.Errorf("%w; job %s may still be running (%w), and %s stops it", errInterrupted, id, err, t.advice("cancel", id, where))
	case entry.Status.State != job.Cancelled:
		return fmt.Errorf("%w; job %s had just ended, and %s tells how", errInterrupted, id, t.advice("result", id, where))
	}
	return fmt.Errorf("%w; job %s is cancelled, and %s goes on with it", errInterrupted, id, t.advice("resume", id, where))
}

// errorOf says why an ended job has no result, and what can be done about it.
func (t *tool) errorOf(id string, status job.Status, where *whereFlags) error {
	err := cluster.ErrorOf(status)
	if status.State == job.Cancelled && (where.remote() || where.data != "") {
		return fmt.Errorf("%w; %s goes on with it", err, t.advice("resume", id, where))
	}
	return err
}

// advice quotes the command that does something to a job.
func (t *tool) advice(command, id string, where *whereFlags) string {
	return fmt.Sprintf("'%s %s %s %s'", t.name, command, where.flag(), id)
}
