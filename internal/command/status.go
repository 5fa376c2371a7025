package command

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/pipeline"
)

const (
	statusVersion = 1
	// watchInterval is the least time between two lines of a job that keeps running.
	watchInterval = 500 * time.Millisecond
)

// statusLine is what status --json writes.
type statusLine struct {
	Version  int    `json:"version"`
	Job      string `json:"job"`
	App      string `json:"app"`
	Vertices int    `json:"vertices"`
	job.Status
}

func (t *tool) statusCommand() *cobra.Command {
	var (
		where                  whereFlags
		watch, asJSON, noCheck bool
	)
	cmd := &cobra.Command{
		Use:     "status [JOB]",
		Short:   "Show how far a job is, and what it waits for",
		Long:    "Show how far a job is, and what it waits for. JOB is the latest by default.",
		Example: t.examples("status", "status color-k3x9q2mf --watch", "status --data job --json"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx := cmd.Context()
			return t.withJob(ctx, &where, jobArg(args), func(engine *cluster.Cluster, entry *cluster.Entry) error {
				show := func(status job.Status) error { return printStatus(entry.Spec, status, asJSON, watch) }
				end := func(last job.Status) error {
					var err error
					if !noCheck {
						last, err = t.withCheck(ctx, engine, entry, last)
					}
					return errors.Join(show(last), err, t.failureOf(entry.Spec.ID, last, &where))
				}
				if watch && where.remote() && entry.Status.State == job.Running {
					return t.watch(ctx, engine, entry, show, end)
				}
				status, err := t.statusNow(ctx, engine, entry, &where)
				if err != nil {
					return err
				}
				if watch && status.State != job.Running {
					return end(status)
				}
				return show(status)
			})
		},
	}
	cmd.Flags().BoolVarP(&watch, "watch", "w", false, "keep showing it until the job ends, and fail unless the job is then done and passes its check")
	cmd.Flags().BoolVar(&noCheck, "no-check", false, "with --watch, do not fetch the result to check it")
	cmd.Flags().BoolVar(&asJSON, "json", false, "write it as one line of JSON")
	where.register(cmd.Flags())
	return cmd
}

// statusNow asks the job's leader, or else what is stored.
func (t *tool) statusNow(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, where *whereFlags) (job.Status, error) {
	if where.remote() {
		return engine.LiveStatus(ctx, entry)
	}
	return engine.IdleStatus(ctx, entry, "a process to run it, such as "+t.advice("resume", entry.Spec.ID, where))
}

func (t *tool) watch(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, show, end func(job.Status) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var shown time.Time
	last, err := engine.Await(ctx, entry, func(status job.Status) {
		if status.State != job.Running || time.Since(shown) < watchInterval || ctx.Err() != nil {
			return
		}
		shown = time.Now()
		if err := show(status); err != nil {
			stop(err)
		}
	})
	if err == nil {
		last, err = engine.WithCounts(ctx, entry, last)
	}
	if err != nil {
		return unlessStopped(err)
	}
	return end(last)
}

func printStatus(spec *job.Spec, s job.Status, asJSON, brief bool) error {
	if asJSON {
		s.Conflicts = nil // they know vertices only by position; explain tells them by name
		line := statusLine{Version: statusVersion, Job: spec.ID, App: spec.App, Vertices: graphAt(spec, s).Vertices, Status: s}
		return json.NewEncoder(os.Stdout).Encode(line)
	}
	var text strings.Builder
	if brief {
		text.WriteString(time.Now().Format(time.TimeOnly) + "  " + spec.ID)
		for _, row := range statusRows(s) {
			if row.label != "replicas" {
				text.WriteString("  " + printable(row.phrase))
			}
		}
		text.WriteString("\n")
	} else {
		about := fmt.Sprintf("%s: %s on %s, %s", spec.ID, spec.App, cmp.Or(spec.Graph.Name, "a graph"), counted(graphAt(spec, s).Vertices, "vertex", "vertices"))
		for _, row := range append([]statusRow{{"job", about}}, statusRows(s)...) {
			fmt.Fprintf(&text, "%-8s %s\n", row.label, printable(row.phrase))
		}
	}
	_, err := fmt.Print(text.String())
	return err
}

// statusRow is a labelled phrase, which also reads well alone.
type statusRow struct{ label, phrase string }

func statusRows(s job.Status) []statusRow {
	rows := []statusRow{{"state", statePhrase(s)}}
	if s.Step > 0 && s.State != job.Done {
		rows = append(rows, statusRow{"pipeline", "at " + pipeline.Title(s.Step, s.StepName)})
	}
	rows = append(rows, statusRow{"updates", grouped(s.Committed) + " committed, " + grouped(s.Aborted) + " aborted"})
	if c := s.Changes; c != nil {
		phrase := fmt.Sprintf("%s taken, %s waiting; the graph now has %s", counted(c.Taken, "change", "changes"), grouped(c.Queued), counted(c.Edges, "edge", "edges"))
		rows = append(rows, statusRow{"changes", phrase + delayPhrase(c)})
	}
	rows = append(rows, findingRows(s)...)
	if len(s.Replicas) > 0 {
		rows = append(rows, statusRow{"fleet", counted(len(s.Workers), "worker", "workers")})
		rows = append(rows, statusRow{"replicas", replicasPhrase(s.Replicas)})
	}
	if s.Malformed > 0 {
		rows = append(rows, statusRow{"dropped", counted(s.Malformed, "malformed message", "malformed messages")})
	}
	return rows
}

func statePhrase(s job.Status) string {
	switch {
	case s.State == job.Done && s.Step > 0:
		return "done after " + counted(s.Step, "step", "steps") + " and " + counted(s.Round, "round", "rounds")
	case s.State == job.Done:
		return "done after " + counted(s.Round, "round", "rounds")
	case s.Failure != "":
		return fmt.Sprintf("%s: %s", s.State, s.Failure)
	case s.Waiting != "":
		return fmt.Sprintf("%s, waiting for %s", s.State, s.Waiting)
	case s.Step > 0 && s.Pending == 0: // a pipeline, between two steps' rounds
		return string(s.State)
	}
	return fmt.Sprintf("%s, %s", s.State, progressPhrase(s))
}

func replicasPhrase(replicas []job.ReplicaStatus) string {
	phrases := make([]string, len(replicas))
	for i, r := range replicas {
		if r.Up {
			phrases[i] = fmt.Sprintf("%d up (lag %s)", r.ID, grouped(r.Lag))
		} else {
			phrases[i] = fmt.Sprintf("%d down", r.ID)
		}
	}
	return strings.Join(phrases, ", ")
}
