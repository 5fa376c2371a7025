package command

import (
	"fmt"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const reportVersion = 1

// reportFile is what --report writes, and what the summary is made from.
type reportFile struct {
	Version     int               `json:"version"`
	Job         string            `json:"job"`
	App         string            `json:"app"`
	Params      map[string]string `json:"params"`
	Vertices    int               `json:"vertices"`
	Edges       int               `json:"edges"`
	MergedEdges int               `json:"merged_edges"`
	SelfLoops   int               `json:"self_loops"`

	Mode      job.Mode   `json:"mode"`
	Store     job.Quorum `json:"store"`
	WAN       string     `json:"wan,omitempty"`
	Batch     int        `json:"batch"`
	Certified bool       `json:"certified"`

	Steps           int      `json:"steps,omitempty"` // of a pipeline
	Rounds          int      `json:"rounds"`
	Tasks           uint64   `json:"tasks"`
	Committed       uint64   `json:"updates_committed"`
	Aborted         uint64   `json:"updates_aborted"`
	LockConflicts   uint64   `json:"lock_conflicts"`
	Violations      uint64   `json:"violations"`
	Unknown         int      `json:"unknown_spans"`
	Recoveries      int      `json:"recoveries"`
	Undone          uint64   `json:"updates_undone"`
	ModeSwitches    int      `json:"mode_switches"`
	UpdatesByRegion []uint64 `json:"updates_by_region,omitempty"`

	// These two count Violations apart.
	BrokenLocks uint64                     `json:"broken_locks"`
	Violated    []certifier.PredicateCount `json:"violated_predicates,omitempty"`

	Seconds float64          `json:"seconds"`
	Check   job.CheckOutcome `json:"check"`
	Result  string           `json:"result,omitempty"`

	Change *changeReport `json:"change,omitempty"`
}

func newReport(spec *job.Spec, status job.Status, result string, took time.Duration) reportFile {
	g := graphAt(spec, status)
	s := spec.Settings
	return reportFile{
		Version: reportVersion, Job: spec.ID, App: spec.App, Params: spec.Params,
		Vertices: g.Vertices, Edges: g.Edges, MergedEdges: g.MergedEdges, SelfLoops: g.SelfLoops,
		Mode: s.Mode, Store: s.Store, WAN: s.WAN, Batch: s.Batch, Certified: s.Mode.Certified(),
		Steps: status.Step, Rounds: status.Round, Tasks: status.Tasks, Committed: status.Committed, Aborted: status.Aborted,
		LockConflicts: status.LockConflicts, Violations: status.Violations, UpdatesByRegion: status.UpdatesByRegion,
		Unknown: status.Unknown, Recoveries: status.Recoveries, Undone: status.Undone, ModeSwitches: status.ModeSwitches,
		BrokenLocks: status.BrokenLocks, Violated: status.Violated,
		Seconds: took.Seconds(), Check: status.Check, Result: result,
	}
}

func (t *tool) summarize(spec *job.Spec, status job.Status, r reportFile) {
	size := counted(r.Vertices, "vertex", "vertices") + ", " + counted(r.Edges, "edge", "edges")
	if r.SelfLoops > 0 {
		size += " and " + counted(r.SelfLoops, "self-loop", "self-loops")
	}
	if r.MergedEdges > 0 {
		size += " (" + counted(r.MergedEdges, "repeated edge", "repeated edges") + " merged)"
	}
	setting := fmt.Sprintf("%s on %s", r.Mode, r.Store)
	if r.WAN != "" {
		setting += " across " + r.WAN
	}
	if r.Steps > 0 {
		setting += ", " + counted(r.Steps, "step", "steps")
	}
	t.say("graph    %s: %s", printable(spec.Graph.Name), size)
	t.say("job      %s: %s, %s, %s, %.2f s", r.Job, setting, counted(r.Rounds, "round", "rounds"), counted(r.Tasks, "task", "tasks"), r.Seconds)
	t.say("updates  %s committed, %s aborted, %s, %s", grouped(r.Committed), grouped(r.Aborted),
		counted(r.LockConflicts, "lock conflict", "lock conflicts"), brokenLocksPhrase(status))
	for _, predicate := range r.Violated {
		t.say("violated %s", printable(predicatePhrase(predicate)))
	}
	if r.Recoveries > 0 {
		t.say("recovery %s undid %s", counted(r.Recoveries, "recovery", "recoveries"), counted(r.Undone, "update", "updates"))
	}
	if r.Mode == job.Adaptive {
		t.say("store    %s between %s and %s", counted(r.ModeSwitches, "switch", "switches"), r.Store, r.Store.Strengthened())
	}
	if r.Unknown > 0 && (len(spec.Predicates) > 0 || r.Mode == job.Eventual) {
		t.note("the predicate monitors could not check " + counted(r.Unknown, "span", "spans") + " of time, so a violation may have been missed")
	}
	verdict := "check " + string(r.Check)
	if r.Check == job.CheckAbsent {
		verdict = "the app has no check"
	}
	if !r.Certified {
		verdict += fmt.Sprintf("; not certified: in %s mode a result may differ from every serial run", r.Mode)
	}
	t.say("result   %s", strings.TrimPrefix(r.Result+"; "+verdict, "; "))
}

// grouped writes a count with commas.
func grouped[N int | uint64](n N) string {
	return humanize.Comma(int64(n))
}

func counted[N int | uint64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return grouped(n) + " " + many
}
