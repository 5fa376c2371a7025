package command

import (
	"cmp"
	"strings"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// changeReport is what the report of a change has beside a run's.
type changeReport struct {
	AddedVertices   int  `json:"vertices_added"`
	RemovedVertices int  `json:"vertices_removed"`
	AddedEdges      int  `json:"edges_added"`
	RemovedEdges    int  `json:"edges_removed"`
	ReweightedEdges int  `json:"edges_reweighted"`
	NotFound        int  `json:"not_found"`
	SkippedLines    int  `json:"lines_skipped"`
	ChangedValues   int  `json:"values_changed"`
	Restarted       bool `json:"restarted"`
}

// changeTotals adds up what a command's changes did.
type changeTotals struct {
	changeReport
	rounds   int
	last     *job.Settled // nil until one has settled
	inFlight bool         // a change has been sent, and has not been seen to settle
}

func (t *changeTotals) add(applied cluster.Applied) {
	outcome := applied.Outcome
	settled := applied.Settled
	t.AddedVertices += outcome.AddedVertices
	t.RemovedVertices += outcome.RemovedVertices
	t.AddedEdges += outcome.AddedEdges
	t.RemovedEdges += outcome.RemovedEdges
	t.ReweightedEdges += outcome.ReweightedEdges
	t.NotFound += outcome.NotFound
	for _, value := range settled.Values {
		if !value.Absent {
			t.ChangedValues++
		}
	}
	t.Restarted = t.Restarted || settled.Restarted
	t.rounds += settled.Rounds
	t.last = settled
}

func (t *changeTotals) skippedError() error {
	if t.SkippedLines == 0 {
		return nil
	}
	return usagef("%s malformed or refused, and changed nothing", counted(t.SkippedLines, "line was", "lines were"))
}

func (r *changeReport) phrase() string {
	var phrases []string
	for _, part := range []struct {
		count           int
		one, many, verb string
	}{
		{r.AddedEdges, "edge", "edges", "added"},
		{r.RemovedEdges, "edge", "edges", "removed"},
		{r.ReweightedEdges, "weight", "weights", "set"},
		{r.AddedVertices, "vertex", "vertices", "added"},
		{r.RemovedVertices, "vertex", "vertices", "removed"},
	} {
		if part.count > 0 {
			phrases = append(phrases, counted(part.count, part.one, part.many)+" "+part.verb)
		}
	}
	return cmp.Or(strings.Join(phrases, ", "), "the graph is as it was")
}

// summarizeChange tells of the graph and the job too if it stands alone, with no result's summary to follow.
func (t *tool) summarizeChange(spec *job.Spec, totals *changeTotals, alone bool) {
	if totals.NotFound > 0 {
		t.note(counted(totals.NotFound, "removal names an edge or a vertex that was", "removals name edges or vertices that were") + " not there")
	}
	how := "repaired in place"
	if totals.Restarted {
		how = spec.App + " ran again from the start"
	}
	t.say("change   %s", totals.phrase())
	t.say("values   %s changed; %s", grouped(totals.ChangedValues), how)
	if last := totals.last; alone && last != nil {
		t.say("graph    %s: %s, %s", printable(spec.Graph.Name), counted(last.Vertices, "vertex", "vertices"), counted(last.Edges, "edge", "edges"))
		t.say("job      %s: %s, %.2f s", spec.ID, counted(totals.rounds, "round", "rounds"), t.elapsed().Seconds())
	}
}

func (t *tool) elapsed() time.Duration { return time.Since(t.started) }

// countsSince returns a status with only the work that was done after an earlier one. A recovery may have undone more.
func countsSince(before, now job.Status) job.Status {
	now.Tasks -= min(now.Tasks, before.Tasks)
	now.Committed -= min(now.Committed, before.Committed)
	now.Aborted -= min(now.Aborted, before.Aborted)
	now.LockConflicts -= min(now.LockConflicts, before.LockConflicts)
	now.Violations -= min(now.Violations, before.Violations)
	now.BrokenLocks -= min(now.BrokenLocks, before.BrokenLocks)
	now.Violated = violatedSince(before.Violated, now.Violated)
	now.Undone -= min(now.Undone, before.Undone)
	now.Recoveries -= min(now.Recoveries, before.Recoveries)
	for i := range min(len(now.UpdatesByRegion), len(before.UpdatesByRegion)) {
		now.UpdatesByRegion[i] -= min(now.UpdatesByRegion[i], before.UpdatesByRegion[i])
	}
	return now
}

func violatedSince(before, now []certifier.PredicateCount) (since []certifier.PredicateCount) {
	for _, predicate := range now {
		for _, earlier := range before {
			if earlier.Name == predicate.Name {
				predicate.Violations -= min(predicate.Violations, earlier.Violations)
			}
		}
		if predicate.Violations > 0 {
			since = append(since, predicate)
		}
	}
	return since
}

// graphAt returns a job's graph, with the size that it has at a status.
func graphAt(spec *job.Spec, status job.Status) job.Graph {
	g := spec.Graph
	if changes := status.Changes; changes != nil {
		g.Vertices = changes.Vertices
		g.Edges = changes.Edges
	}
	return g
}
