package command

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Besides a job's own states, the list shows these.
const (
	stateLive       job.State = "live"
	stateIncomplete job.State = "incomplete"
	stateUnreadable job.State = "unreadable"
	stateWrong      job.State = "check-failed"
)

// jobLine is one line of the list of jobs.
type jobLine struct {
	Version   int       `json:"version"`
	Job       string    `json:"job"`
	State     job.State `json:"state"`
	App       string    `json:"app,omitempty"`
	Graph     string    `json:"graph,omitempty"`
	Vertices  int       `json:"vertices,omitempty"`
	Submitted time.Time `json:"submitted,omitzero"`
	Failure   string    `json:"failure,omitempty"`
	Bytes     uint64    `json:"bytes,omitempty"` // of one copy
}

func (t *tool) jobsCommand() *cobra.Command {
	var (
		where  whereFlags
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "jobs",
		Short: "List the jobs, oldest first",
		Long: "List the jobs, oldest first. One that is incomplete is being submitted, or its\n" +
			"submission was cut short; rm frees its room. One that is live has its nodes up for changes.",
		Example: t.examples("jobs --nats nats://127.0.0.1:4222", "jobs --data job --json"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return t.withCluster(cmd.Context(), &where, func(engine *cluster.Cluster) error {
				lines, err := listJobs(cmd.Context(), engine)
				if err != nil {
					return err
				}
				if err := addDiskUse(cmd.Context(), engine, lines); err != nil {
					return err
				}
				return printJobs(lines, asJSON)
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "write one line of JSON for each job")
	where.register(cmd.Flags())
	return cmd
}

func listJobs(ctx context.Context, engine *cluster.Cluster) (lines []jobLine, _ error) {
	listing, err := engine.List(ctx)
	if err != nil {
		return nil, err
	}
	for _, e := range listing.Entries {
		spec := e.Spec
		line := jobLine{
			Version: statusVersion, Job: spec.ID, State: listedState(e.Status), Failure: cmp.Or(e.Status.Failure, e.Status.CheckFailure),
			App: spec.App, Graph: spec.Graph.Name, Vertices: graphAt(spec, e.Status).Vertices, Submitted: spec.Created,
		}
		if e.Warm() {
			line.State = stateLive
			line.Failure = "" // of a result that has changed since
			line.Vertices = cmp.Or(engine.SettledVertices(ctx, spec.ID), line.Vertices)
		}
		lines = append(lines, line)
	}
	for _, id := range slices.Sorted(maps.Keys(listing.Unreadable)) {
		lines = append(lines, jobLine{Version: statusVersion, Job: id, State: stateUnreadable})
	}
	incomplete, err := engine.Incomplete(ctx, listing)
	for _, id := range incomplete {
		lines = append(lines, jobLine{Version: statusVersion, Job: id, State: stateIncomplete})
	}
	return lines, err
}

func printJobs(lines []jobLine, asJSON bool) error {
	if asJSON {
		for _, line := range lines {
			if err := json.NewEncoder(os.Stdout).Encode(line); err != nil {
				return err
			}
		}
		return nil
	}
	columns := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "JOB\tSTATE\tAPP\tGRAPH\tVERTICES\tSUBMITTED\tDISK")
	for _, l := range lines {
		about := "-\t-\t-\t-"
		if l.App != "" {
			about = fmt.Sprintf("%s\t%s\t%s\t%s", printable(l.App), printable(l.Graph), grouped(l.Vertices), l.Submitted.Local().Format(time.DateTime))
		}
		fmt.Fprintf(columns, "%s\t%s\t%s\t%s\n", l.Job, printable(string(l.State)), about, diskPhrase(l.Bytes))
	}
	return columns.Flush()
}

func (t *tool) cancelCommand() *cobra.Command {
	var where whereFlags
	cmd := &cobra.Command{
		Use:     "cancel JOB...",
		Short:   "Stop jobs, and keep their work for resume",
		Example: t.examples("cancel color-k3x9q2mf"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, ids []string) error {
			return t.forEachJob(cmd.Context(), &where, ids, func(engine *cluster.Cluster, id string) error {
				entry, err := engine.Cancel(cmd.Context(), id)
				if err != nil {
					return err
				}
				if entry.Status.State != job.Cancelled {
					return fmt.Errorf("job %s has already ended: its state is %s", id, entry.Status.State)
				}
				t.say("job %s is cancelled; %s goes on with it", id, t.advice("resume", id, &where))
				return nil
			})
		},
	}
	where.register(cmd.Flags())
	return cmd
}

func (t *tool) removeCommand() *cobra.Command {
	var (
		where whereFlags
		force bool
	)
	cmd := &cobra.Command{
		Use:     "rm JOB...",
		Short:   "Delete jobs, with their graphs, journals and results",
		Example: t.examples("rm color-k3x9q2mf", "rm color-k3x9q2mf --data job"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, ids []string) error {
			return t.forEachJob(cmd.Context(), &where, ids, func(engine *cluster.Cluster, id string) error {
				lines, err := listJobs(cmd.Context(), engine)
				if err != nil {
					return err
				}
				at := slices.IndexFunc(lines, func(line jobLine) bool { return line.Job == id })
				switch {
				case at < 0:
					return fmt.Errorf("%w: %s", cluster.ErrNoJob, id)
				case lines[at].State == job.Running && where.remote() && !force:
					return fmt.Errorf("job %s is running: cancel it first, or give --force", id)
				}
				if err := engine.Remove(cmd.Context(), id); err != nil {
					return err
				}
				t.say("job %s is removed", id)
				return nil
			})
		},
	}
	cmd.Flags().BoolVarP(&force, "force", "f", false, "delete a job even if it is running")
	where.register(cmd.Flags())
	return cmd
}

// forEachJob goes on past a job that fails.
func (t *tool) forEachJob(ctx context.Context, where *whereFlags, ids []string, do func(*cluster.Cluster, string) error) error {
	for _, id := range ids {
		if err := bus.CheckID(id); err != nil {
			return usage(err)
		}
	}
	return t.withCluster(ctx, where, func(engine *cluster.Cluster) (failures error) {
		for _, id := range ids {
			err := do(engine, id)
			if errors.Is(err, cluster.ErrNoJob) {
				err = usage(err)
			}
			failures = errors.Join(failures, err)
		}
		return failures
	})
}
