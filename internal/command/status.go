package command

import (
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
		where         whereFlags
		watch, asJSON bool
	)
	cmd := &cobra.Command{
		Use:     "status [JOB]",
		Short:   "Show how far a job is, and what it waits for",
		Long:    "Show how far a job is, and what it waits for. JOB is the latest by default.",
		Example: t.examples("status", "status color-k3x9q2mf --watch", "status --data job --json"),
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx := cmd.Context()
			return t.withJob(ctx, &where, jobArg(args), func(engine *cluster.Cluster, entry *cluster.Entry) error {
				show := func(status job.Status) error { return printStatus(entry.Spec, status, asJSON, watch) }
				if watch && where.remote() && entry.Status.State == job.Running {
					return t.watch(ctx, engine, entry, &where, show)
				}
				status, err := t.statusNow(ctx, engine, entry, &where)
				if err == nil {
					err = show(status)
				}
				if err == nil && watch && status.State != job.Running {
					return t.errorOf(entry.Spec.ID, status, &where)
				}
				return err
			})
		},
	}
	cmd.Flags().BoolVarP(&watch, "watch", "w", false, "keep showing it until the job ends, and fail unless the job is then done")
	cmd.Flags().BoolVar(&asJSON, "json", false, "write it as one line of JSON")
	where.register(cmd.Flags())
	return cmd
}

// statusNow asks the job's monitor, or else what is stored.
func (t *tool) statusNow(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, where *whereFlags) (job.Status, error) {
	status := entry.Status
	if status.State == job.Running && where.remote() {
		heard, stop := context.WithCancel(ctx)
		defer stop()
		var err error
		if status, err = engine.Await(heard, entry, func(job.Status) { stop() }); err != nil && !errors.Is(err, context.Canceled) {
			return status, err
		}
	} else if status.State == job.Running {
		status.Waiting = "a process to run it, such as " + t.advice("resume", entry.Spec.ID, where)
	}
	if status.Seq > 0 {
		return status, nil
	}
	stored, err := engine.StoredStatus(ctx, entry)
	stored.State, stored.Failure, stored.Waiting = status.State, status.Failure, status.Waiting
	return stored, err
}

func (t *tool) watch(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, where *whereFlags, show func(job.Status) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var shown time.Time
	last, err := engine.Await(ctx, entry, func(status job.Status) {
		if status.State == job.Running && time.Since(shown) >= watchInterval {
			if shown = time.Now(); ctx.Err() == nil {
				if err := show(status); err != nil {
					stop(err)
				}
			}
		}
	})
	if entry.Status = last; err == nil {
		last, err = t.statusNow(ctx, engine, entry, where)
	}
	if err != nil {
		return unlessStopped(err)
	}
	return errors.Join(show(last), t.errorOf(entry.Spec.ID, last, where))
}

func printStatus(spec *job.Spec, s job.Status, asJSON, brief bool) error {
	if asJSON {
		s.Conflicts = nil // they know vertices only by position; explain tells them by name
		return json.NewEncoder(os.Stdout).Encode(statusLine{statusVersion, spec.ID, spec.App, spec.Graph.Vertices, s})
	}
	rows := statusRows(s)
	var text strings.Builder
	if brief {
		text.WriteString(time.Now().Format(time.TimeOnly) + "  " + spec.ID)
		for _, row := range rows {
			if row[0] != "replicas" {
				text.WriteString("  " + printable(row[1]))
			}
		}
		text.WriteString("\n")
	} else {
		about := fmt.Sprintf("%s: %s on %s, %s", spec.ID, spec.App, spec.Graph.Name, counted(spec.Graph.Vertices, "vertex", "vertices"))
		for _, row := range append([][2]string{{"job", about}}, rows...) {
			fmt.Fprintf(&text, "%-8s %s\n", row[0], printable(row[1]))
		}
	}
	_, err := fmt.Print(text.String())
	return err
}

// statusRows returns labelled phrases, each of which also reads well alone.
func statusRows(s job.Status) [][2]string {
	state := string(s.State)
	switch {
	case s.State == job.Done:
		state += " after " + counted(s.Round, "round", "rounds")
	case s.Failure != "":
		state += ": " + s.Failure
	case s.Waiting != "":
		state += ", waiting for " + s.Waiting
	default:
		state += fmt.Sprintf(", round %d with %s to go", s.Round+1, counted(s.Pending, "vertex", "vertices"))
	}
	rows := [][2]string{{"state", state}, {"updates", grouped(s.Committed) + " committed, " + grouped(s.Aborted) + " aborted"}}
	if len(s.Replicas) > 0 {
		replicas := make([]string, len(s.Replicas))
		for i, r := range s.Replicas {
			if replicas[i] = fmt.Sprintf("%d down", r.ID); r.Up {
				replicas[i] = fmt.Sprintf("%d up (lag %s)", r.ID, grouped(r.Lag))
			}
		}
		rows = append(rows, [2]string{"fleet", counted(len(s.Workers), "worker", "workers")}, [2]string{"replicas", strings.Join(replicas, ", ")})
	}
	if s.Malformed > 0 {
		rows = append(rows, [2]string{"dropped", counted(s.Malformed, "malformed message", "malformed messages")})
	}
	return rows
}
