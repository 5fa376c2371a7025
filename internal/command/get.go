package command

import (
	"bufio"
	"context"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

func (t *tool) getCommand() *cobra.Command {
	var (
		where whereFlags
		id    string
	)
	cmd := &cobra.Command{
		Use:     "get VERTEX...",
		Short:   "Print some vertices' values, without fetching the graph",
		Long:    "Print some vertices' values, without fetching the graph. It waits until the job has settled.",
		Example: t.examples("get algebra biology --data job", "get 17 --job color-k3x9q2mf"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, names []string) error {
			return t.withJob(cmd.Context(), &where, id, func(engine *cluster.Cluster, entry *cluster.Entry) error {
				values, err := t.get(cmd.Context(), engine, entry, &where, names)
				if err != nil {
					return err
				}
				if err := printValues(values); err != nil {
					return err
				}
				return absentError(entry.Spec.ID, values)
			})
		},
	}
	cmd.Flags().StringVar(&id, "job", "", "the job's `id` (default the latest)")
	where.registerMemory(cmd.Flags())
	where.register(cmd.Flags())
	return cmd
}

func (t *tool) get(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, where *whereFlags, names []string) (values []job.Value, err error) {
	if entry.Spec.IsPipeline() {
		return nil, usagef("%s is a pipeline, which keeps its result whole: %s fetches it", entry.Spec.App, t.advice("result", entry.Spec.ID, where))
	}
	if entry.Status.State != job.Running {
		if err := t.errorOf(entry.Spec.ID, entry.Status, where); err != nil {
			return nil, err
		}
	}
	err = t.whileServed(ctx, engine, entry, where, func(ctx context.Context, changer *cluster.Changer) (err error) {
		values, err = changer.Get(ctx, names)
		return err
	})
	return values, err
}

func absentError(id string, values []job.Value) error {
	var absent []string
	for _, value := range values {
		if value.Absent {
			absent = append(absent, textfile.Quote(value.Vertex))
		}
	}
	if len(absent) == 0 {
		return nil
	}
	return usagef("job %s has no vertex %s", id, strings.Join(absent, ", "))
}

// printValues writes lines like those of a whole result. A vertex that is absent has none.
func printValues(values []job.Value) error {
	cell := tsvCell
	if isTerminal(os.Stdout) {
		cell = printable
	}
	out := bufio.NewWriter(os.Stdout)
	for _, value := range values {
		if !value.Absent {
			_, _ = out.WriteString(cell(value.Vertex) + "\t" + cell(value.Text) + "\n") // Flush tells
		}
	}
	return out.Flush()
}

// tsvCell quotes only text that would break a line.
func tsvCell(text string) string {
	if strings.ContainsAny(text, "\t\r\n") || strings.HasPrefix(text, `"`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
