package command

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
)

func (t *tool) submitCommand() *cobra.Command {
	var (
		described jobFlags
		f         runFlags
	)
	cmd := &cobra.Command{
		Use:     "submit APP GRAPH",
		Short:   "Hand a job to a fleet, and print its id",
		Example: t.examples("submit color social.edgelist --nats nats://127.0.0.1:4222", "submit pagerank web.csv --timeout 1h"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx := cmd.Context()
			r, err := t.newRequest(args[0], args[1], &described)
			if err != nil {
				return err
			}
			if err := f.check(); err != nil {
				return err
			}
			return t.withCluster(ctx, &f.where, func(engine *cluster.Cluster) error {
				planned, err := t.planFor(ctx, r, &f)
				if err != nil {
					return err
				}
				submitted, err := engine.Start(ctx, planned, r.app, f.timeout)
				if err != nil {
					return err
				}
				_, err = fmt.Println(submitted.Spec.ID)
				return err
			})
		},
	}
	flags := cmd.Flags()
	f.where.registerForSubmit(flags)
	f.registerTimeout(flags)
	described.register(flags)
	flags.SortFlags = false
	return cmd
}
