package command

import (
	"errors"
	"fmt"
	"io"
	"os"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/internal/atomicfile"
	"github.com/sanguine-graph/sanguine/internal/ui"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
)

func (t *tool) explainCommand() *cobra.Command {
	var (
		where   whereFlags
		options inspect.ExplainOptions
		asJSON  bool
		html    string
	)
	cmd := &cobra.Command{
		Use:   "explain [JOB]",
		Short: "Tell a job's aborts, violations and recoveries in plain words",
		Long: "Tell a job's aborts, violations and recoveries in plain words, and rank its most\n" +
			"contended vertices. JOB is the latest by default, and may still be running.",
		Example: t.examples("run color social.edgelist --wan aws --data job", "explain --data job",
			"explain --data job --vertex 17 --json", "explain --data job --html conflicts.html"),
		Args: argumentsOfUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Limit < 1 {
				return usagef("--limit is %d, and must be at least 1", options.Limit)
			}
			if asJSON && html != "" {
				return usagef("--json and --html each say what to write: give one")
			}
			if html != "" && html != "-" {
				if err := atomicfile.Check(html); err != nil {
					return usage(err)
				}
			}
			return t.withJob(cmd.Context(), &where, jobArg(args), func(engine *cluster.Cluster, entry *cluster.Entry) error {
				explanation, err := engine.Explain(cmd.Context(), entry, options)
				switch {
				case errors.Is(err, inspect.ErrNoVertex):
					return usage(err)
				case err != nil:
					return err
				case asJSON:
					return printJSON(explanation)
				case html == "-":
					return ui.WriteExplanation(os.Stdout, explanation)
				case html != "":
					return atomicfile.Write(html, func(w io.Writer) error { return ui.WriteExplanation(w, explanation) })
				}
				return printExplanation(explanation)
			})
		},
	}
	cmd.Flags().IntVar(&options.Limit, "limit", 10, "the most entries in each list")
	cmd.Flags().StringVar(&options.Vertex, "vertex", "", "only what involves the vertex of this `name`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "write one JSON object")
	cmd.Flags().StringVar(&html, "html", "", "write a self-contained page with timelines to this `file`, or - for standard output")
	where.register(cmd.Flags())
	return cmd
}

func printExplanation(e *inspect.Explanation) error {
	s := e.Status
	fmt.Printf("Job %s (%s, %s): %s committed, %s aborted, %s, %s.\n", e.Job, e.Mode, s.State, counted(s.Committed, "update", "updates"),
		grouped(s.Aborted), counted(s.LockConflicts, "lock conflict", "lock conflicts"), brokenLocksPhrase(s))
	for _, predicate := range s.Violated {
		fmt.Printf("It violated %s.\n", printable(predicatePhrase(predicate)))
	}
	if s.Failure != "" {
		fmt.Printf("It failed: %s\n", printable(s.Failure))
	}
	if e.After > 0 {
		fmt.Printf("What follows is since journal record %d; before that the journal was trimmed, or a vertex was removed.\n", e.After)
	}
	printEvents("Violations", e.Violations, e.MoreViolations)
	if len(e.Recoveries) > 0 {
		fmt.Println("\nRecoveries")
	}
	for _, recovery := range e.Recoveries {
		fmt.Printf("  record %d: %s\n", recovery.Seq, recovery.Story)
	}
	printEvents("Aborts", e.Aborts, e.MoreAborts)
	if len(e.ContendedTotals) > 0 {
		fmt.Println("\nMost contended shared totals")
	}
	for _, c := range e.ContendedTotals {
		fmt.Printf("  %s: %s\n", c.Total, counted(c.Aborts, "abort", "aborts"))
	}
	if len(e.Contended) == 0 {
		return nil
	}
	fmt.Println("\nMost contended vertices")
	columns := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "  vertex\tdegree\taborts\tlost locks")
	for _, c := range e.Contended {
		fmt.Fprintf(columns, "  %s\t%d\t%d\t%d\n", printable(c.Vertex), c.Degree, c.Aborts, c.LostLocks)
	}
	return columns.Flush()
}

func printEvents(title string, events []inspect.Event, more int) {
	if len(events) == 0 {
		return
	}
	fmt.Printf("\n%s\n", title)
	for _, event := range events {
		fmt.Printf("  record %d: %s\n", event.Seq, event.Story)
		for _, w := range event.Cut {
			const clock = "15:04:05.000"
			fmt.Printf("      replica %d, %s to %s: %s\n", w.Replica, w.From.Format(clock), w.To.Format(clock), printable(w.Held))
		}
		fmt.Printf("      outcome: %s\n", event.Outcome)
	}
	if more > 0 {
		fmt.Printf("  and %s more; --limit shows them\n", grouped(more))
	}
}
