package command

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/internal/runtime/cluster"
	"github.com/sanguine-graph/sanguine/internal/runtime/server"
	"github.com/sanguine-graph/sanguine/internal/runtime/verify"
)

func (t *tool) verifyCommand() *cobra.Command {
	var data string
	cmd := &cobra.Command{
		Use:   "verify [JOB]",
		Short: "Replay a kept job on one thread, and compare every read and write",
		Long: "Replay a kept job's journal on one thread, running the program again, and compare every\n" +
			"read, every write and the final state. JOB is the latest by default.",
		Example: t.examples("run color social.edgelist --data job", "verify --data job"),
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			engine, err := cluster.Embed(server.Config{Data: data, MustExist: true, Log: t.log})
			if errors.Is(err, server.ErrNoData) {
				return usage(err)
			} else if err != nil {
				return err
			}
			defer func() { err = errors.Join(err, engine.Close()) }()
			entry, err := engine.Find(cmd.Context(), append(args, "")[0])
			if err != nil {
				return usage(err)
			}
			configured, err := cluster.ProgramFor(entry.Spec, t.apps)
			if err != nil {
				return usage(err)
			}
			stored, err := engine.Archive(entry.Spec)
			if err != nil {
				return err
			}
			replayed, err := verify.Replay(cmd.Context(), stored, configured)
			if errors.As(err, new(*verify.Mismatch)) {
				return fmt.Errorf("job %s differs from a serial run at %w", entry.Spec.ID, err)
			} else if err != nil {
				return err
			}
			return describeReplay(entry.Spec.ID, replayed)
		},
	}
	cmd.Flags().StringVar(&data, "data", "", "the `folder` that keeps the job")
	return cmd
}

func describeReplay(id string, r verify.Report) error {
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
