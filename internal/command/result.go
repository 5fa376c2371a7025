package command

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// jobWork is what a command does with a job whose app this binary has.
type jobWork func(context.Context, *cluster.Cluster, *cluster.Entry, *cluster.Handle, *runFlags) error

// resultRunner makes the body of a command that ends by delivering a stored job's result.
func (t *tool) resultRunner(f *runFlags, work jobWork) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := f.check(); err != nil {
			return err
		}
		return t.withJob(cmd.Context(), &f.where, jobArg(args), func(engine *cluster.Cluster, entry *cluster.Entry) error {
			handle, err := engine.Attach(entry.Spec, t.apps...)
			if err != nil {
				return usage(err)
			}
			return work(cmd.Context(), engine, entry, handle, f)
		})
	}
}

func (t *tool) resultCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:     "result [JOB]",
		Short:   "Fetch a job's result and check it, waiting for the job if need be",
		Long:    "Fetch a job's result and check it, waiting for the job if need be. JOB is the latest by default.",
		Example: t.examples("result color-k3x9q2mf -o colors.tsv", "result --data job --report report.json"),
		Args:    argumentsOfUse,
		RunE:    t.resultRunner(&f, t.result),
	}
	f.output.register(cmd.Flags())
	f.where.register(cmd.Flags())
	return cmd
}

func (t *tool) result(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, handle *cluster.Handle, f *runFlags) error {
	id := entry.Spec.ID
	if entry.Warm() && !f.where.remote() {
		return t.resume(ctx, engine, entry, handle, f)
	}
	if entry.Status.State == job.Running && !f.where.remote() {
		return fmt.Errorf("job %s has not finished; %s finishes it", id, t.advice("resume", id, &f.where))
	}
	progress := t.newProgress()
	status, err := handle.Await(ctx, progress.show)
	progress.clear()
	if errors.Is(err, errInterrupted) {
		return fmt.Errorf("%w; job %s goes on", err, id)
	}
	if err != nil {
		return err
	}
	if err := t.errorOf(id, status, &f.where); err != nil {
		return err
	}
	entry, err = engine.Job(ctx, id)
	if err != nil {
		return err
	}
	result, err := handle.Result(ctx)
	if err != nil {
		return err
	}
	t.started = time.Now().Add(-entry.Duration()) // report the job's time, not the fetch's
	return t.deliver(ctx, handle, status, result, &f.output)
}

func (t *tool) resumeCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "resume [JOB]",
		Short: "Finish a job that was interrupted, killed, cancelled or timed out",
		Long: "Finish a job from its last commit, and deliver its result as run does. JOB is the latest by default.\n" +
			"With --data it runs in this process, and with --nats on the fleet.",
		Example: t.examples("resume --data job -o colors.tsv", "resume color-k3x9q2mf --timeout 1h"),
		Args:    argumentsOfUse,
		RunE:    t.resultRunner(&f, t.resume),
	}
	f.output.register(cmd.Flags())
	f.registerTimeout(cmd.Flags())
	f.where.registerMemory(cmd.Flags())
	f.where.register(cmd.Flags())
	return cmd
}

func (t *tool) resume(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, handle *cluster.Handle, f *runFlags) error {
	id := entry.Spec.ID
	if !f.where.remote() {
		engine.Retire()
		if err := engine.CheckWhole(ctx, id); err != nil {
			return err
		}
	}
	resumed, err := engine.Resume(ctx, id, f.timeout)
	if err != nil {
		return err
	}
	return t.complete(ctx, engine, handle, resumed.Status.State, f)
}
