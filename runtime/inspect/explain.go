package inspect

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

const version = 1

// ErrNoVertex is in the error for a name that no vertex of a job has.
var ErrNoVertex = errors.New("has no vertex")

// NoVertex returns that error.
func NoVertex(id, name string) error { return fmt.Errorf("job %s %w named %q", id, ErrNoVertex, name) }

// Explanation is what went wrong in a job, within the journal that it has kept.
type Explanation struct {
	Version int        `json:"version"`
	Job     string     `json:"job"`
	Mode    job.Mode   `json:"mode"`
	Status  job.Status `json:"status"`
	// After is the journal record up to which nothing is kept, or zero.
	After uint64 `json:"after"`

	Contended       []Contention      `json:"contended"`
	ContendedTotals []TotalContention `json:"contended_totals,omitempty"`
	Aborts          []Event           `json:"aborts"`
	Violations      []Event           `json:"violations"`
	Recoveries      []RecoveryEvent   `json:"recoveries"`
	// MoreAborts and MoreViolations were left out for the limit.
	MoreAborts     int `json:"more_aborts"`
	MoreViolations int `json:"more_violations"`
}

// ExplainOptions choose what to explain.
type ExplainOptions struct {
	Limit  int    // the most entries in each list
	Vertex string // if set, only what involves the vertex of this name
}

// Explain explains a job, running or ended.
func Explain(ctx context.Context, stored Archive, options ExplainOptions) (*Explanation, error) {
	return whileMoving(ctx, stored, func() (*Explanation, error) { return explain(ctx, stored, options) })
}

func explain(ctx context.Context, stored Archive, options ExplainOptions) (*Explanation, error) {
	state, err := stored.Current(ctx)
	if err != nil {
		return nil, err
	}
	after, err := forgetUntold(ctx, stored, state)
	if err != nil {
		return nil, err
	}
	graph, err := stored.Graph(ctx)
	if err != nil {
		return nil, err
	}
	graph = graph.Changed(cells.NewDraft(state.Cells))
	if options.Vertex != "" {
		if _, found := graph.Named(options.Vertex); !found {
			return nil, NoVertex(stored.Spec.ID, options.Vertex)
		}
	}
	t := &Formatter{Archive: stored, Name: namesIn(graph)}
	e := &Explanation{
		Version: version, Job: stored.Spec.ID, Mode: stored.Spec.Settings.Mode, Status: job.StatusOf(stored.Spec, state), After: after,
		Aborts: []Event{}, Violations: []Event{}, Recoveries: []RecoveryEvent{},
	}
	wanted := func(vertices ...uint32) bool {
		return options.Vertex == "" || slices.ContainsFunc(vertices, func(v uint32) bool { return t.name(v) == options.Vertex })
	}
	if err := e.addContention(ctx, t, graph, state, options.Limit, wanted); err != nil {
		return nil, err
	}
	if err := e.addAborts(ctx, t, state, options.Limit, wanted); err != nil {
		return nil, err
	}
	if err := e.addViolations(ctx, t, state, options.Limit, wanted); err != nil {
		return nil, err
	}
	for _, attempt := range state.Recoveries {
		e.Recoveries = append(e.Recoveries, t.recovery(attempt))
	}
	return e, nil
}

// namesIn has none for a position that has gone, which a late report may name.
func namesIn(graph *blocks.Graph) func(position uint32) string {
	return func(position uint32) string {
		if int(position) >= graph.Vertices() {
			return ""
		}
		return graph.Name(position)
	}
}

// forgetUntold drops what the journal has lost, and what came before the last removal of a vertex,
// since its positions now stand for others. It returns the record up to which nothing is left.
func forgetUntold(ctx context.Context, stored Archive, state *certifier.State) (after uint64, _ error) {
	trimmed, err := stored.journalStart(ctx)
	after = max(trimmed, state.Checkpoints[0], state.Changes.LastMoveSeq)
	state.History = slices.DeleteFunc(state.History, func(v certifier.Verdict) bool { return v.Seq <= after })
	state.Incidents = slices.DeleteFunc(state.Incidents, func(i certifier.Incident) bool { return i.Seq <= after })
	return after, err
}

type filter func(vertices ...uint32) bool

func (e *Explanation) addAborts(ctx context.Context, t *Formatter, state *certifier.State, limit int, wanted filter) error {
	for _, verdict := range state.History {
		for _, abort := range verdict.Aborts {
			if !wanted(abort.Vertex, abort.Cell) {
				continue
			}
			if len(e.Aborts) >= limit {
				e.MoreAborts++
				continue
			}
			event, err := t.Abort(ctx, verdict.Seq, abort)
			if err != nil {
				return err
			}
			e.Aborts = append(e.Aborts, event)
		}
	}
	return nil
}

func (e *Explanation) addViolations(ctx context.Context, t *Formatter, state *certifier.State, limit int, wanted filter) error {
	seqOf := map[string]uint64{}
	for _, verdict := range state.History {
		seqOf[verdict.Task.String()] = verdict.Seq
	}
	t.SeqOf = func(task string) uint64 { return seqOf[task] }
	// Users' predicates come first: there may be thousands of broken locks beside them.
	for _, locks := range []bool{false, true} {
		for _, incident := range state.Incidents {
			record, err := t.record(ctx, incident.Seq)
			if err != nil {
				return err
			}
			for i, report := range record.Reports[:min(len(record.Reports), len(incident.Outcomes))] {
				involved := []uint32{report.Culprit.Vertex}
				if locks {
					involved = []uint32{report.LockHolders[0].Vertex, report.LockHolders[1].Vertex}
				}
				if (report.Predicate == "") != locks || !wanted(involved...) {
					continue
				}
				if len(e.Violations) >= limit {
					e.MoreViolations++
					continue
				}
				event, err := t.Violation(ctx, incident.Seq, report, incident.Outcomes[i])
				if err != nil {
					return err
				}
				e.Violations = append(e.Violations, event)
			}
		}
	}
	return nil
}
