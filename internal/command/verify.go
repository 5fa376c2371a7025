package command

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

func (t *tool) verifyCommand() *cobra.Command {
	var where whereFlags
	cmd := &cobra.Command{
		Use:   "verify [JOB]",
		Short: "Replay a kept job on one thread, and compare every read and write",
		Long: "Replay a kept job's journal on one thread, running the program again, and compare every\n" +
			"read, every write and the final state. JOB is the latest by default.",
		Example: t.examples("run color social.edgelist --data job", "verify --data job"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			return t.withJob(cmd.Context(), &where, jobArg(args), func(engine *cluster.Cluster, entry *cluster.Entry) error {
				return t.verify(cmd.Context(), engine, entry.Spec)
			})
		},
	}
	where.register(cmd.Flags())
	return cmd
}

func (t *tool) verify(ctx context.Context, engine *cluster.Cluster, spec *job.Spec) error {
	handle, err := engine.Attach(spec, t.apps...)
	if err != nil {
		return usage(err)
	}
	replayed, err := handle.Verify(ctx)
	if errors.As(err, new(*inspect.Mismatch)) {
		return fmt.Errorf("job %s differs from a serial run at %w", spec.ID, err)
	}
	if err != nil {
		return err
	}
	if spec.IsPipeline() {
		return describePipelineReplay(spec.ID, replayed)
	}
	return describeReplay(spec.ID, replayed.Verified)
}

func describePipelineReplay(id string, r cluster.Verified) error {
	if !r.Ended && r.Updates == 0 {
		return fmt.Errorf("job %s has not finished, and has no step or snapshot yet to compare a replay with", id)
	}
	span := "the whole job"
	switch {
	case !r.Ended:
		span = "as far as it is stored, since it has not finished"
	case r.After > 0:
		span = "a long step from its oldest snapshot, since the journal before that was trimmed"
	}
	fmt.Printf("job %s equals a serial run: %s replayed in %s, each following from those before (%s)\n",
		id, counted(r.Updates, "update", "updates"), counted(r.Steps, "step", "steps"), span)
	return nil
}

func describeReplay(id string, r inspect.Verified) error {
	if !r.Ended && r.Through == r.After {
		return fmt.Errorf("job %s has not finished, and has no snapshot yet to compare a replay with", id)
	}
	span := "the whole job"
	switch {
	case !r.Ended:
		span = "up to its latest snapshot, since it has not finished"
	case r.After > 0:
		span = "from its oldest snapshot, since the journal before that was trimmed"
	}
	fmt.Printf("job %s equals a serial run: %s replayed from journal records %d to %d (%s)\n",
		id, counted(r.Updates, "update", "updates"), r.After+1, r.Through, span)
	return nil
}
