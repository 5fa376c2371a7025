package command

import (
	"cmp"
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

func (t *tool) appsCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "apps [APP]",
		Short:   "List the apps, with their parameters and defaults",
		Example: t.examples("apps", "apps pagerank"),
		Args:    argumentsOfUse,
		RunE: func(_ *cobra.Command, args []string) error {
			listed := t.apps
			if len(args) > 0 {
				app, err := t.findApp(args[0])
				if err != nil {
					return err
				}
				listed = []program.App{app}
			}
			columns := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
			for _, app := range listed {
				info := app.Info()
				fmt.Fprintf(columns, "%s: %s\n", info.Name, info.Summary)
				for _, p := range info.Params {
					fmt.Fprintf(columns, "    %s=%s\t%s\t%s\n", p.Name, cmp.Or(p.Default, `""`), p.Type, p.Help)
				}
			}
			return columns.Flush()
		},
	}
}
