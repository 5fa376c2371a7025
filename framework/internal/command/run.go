package command

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/internal/runtime/cluster"
	"github.com/sanguine-graph/sanguine/internal/runtime/plan"
	"github.com/sanguine-graph/sanguine/internal/runtime/server"
)

func (t *tool) runCommand() *cobra.Command {
	var (
		described jobFlags
		output    outputFlags
		data      string
	)
	cmd := &cobra.Command{
		Use:   "run APP GRAPH",
		Short: "Run an app on a graph, and check its result",
		Long: "Run an app on a graph, and check its result. GRAPH is a file, or - for standard input.\n" +
			"Results go to standard output, one vertex and value a line.",
		Example: t.examples(
			"run color social.edgelist -o colors.tsv",
			"run color social.edgelist --wan aws --mode sequential --report report.json",
			"run weather grid.edgelist --param steps=50 --init start.csv --data job"),
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := t.newRequest(args[0], args[1], &described)
			if err != nil {
				return err
			}
			if err := output.check(nil); err != nil {
				return err
			}
			return t.run(cmd.Context(), r, &output, data)
		},
	}
	output.register(cmd.Flags())
	cmd.Flags().StringVar(&data, "data", "", "keep the job in this `folder`, for verify and resume")
	described.register(cmd.Flags())
	cmd.Flags().SortFlags = false
	return cmd
}

func (t *tool) run(ctx context.Context, r *request, output *outputFlags, data string) (err error) {
	planned, err := interruptible(ctx, func() (*plan.Plan, error) { return t.plan(r) })
	if err != nil {
		return err
	}
	if err := output.check(planned.Input.Graph); err != nil {
		return err
	}
	engine, err := cluster.Embed(server.Config{Data: data, Log: t.log})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()

	progress := t.newProgress()
	result, status, err := engine.Run(ctx, planned, cluster.EveryRole(planned.Spec, r.app), progress.show)
	progress.clear()
	if errors.Is(err, errInterrupted) && data != "" && status.State != "" {
		return fmt.Errorf("%w; '%s resume --data %s' finishes the job", err, t.name, data)
	} else if err != nil {
		return err
	}
	return t.deliver(planned.Spec, status, result, output)
}
