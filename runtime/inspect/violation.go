package inspect

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Witness is one part of a violation's cut: something that held at one replica for a time.
type Witness struct {
	Replica int       `json:"replica"`
	Held    string    `json:"held"`
	From    time.Time `json:"from"`
	To      time.Time `json:"to"`
}

// RecoveryEvent is one attempt to repair a violation.
type RecoveryEvent struct {
	Seq      uint64       `json:"seq"`
	Recovery job.Recovery `json:"recovery"`
	Undone   uint64       `json:"updates_undone"`
	Story    string       `json:"story"`
}

var outcomes = map[certifier.Outcome]string{
	certifier.Noted:      "it was only reported",
	certifier.Certified:  "the certifier let no update commit on a stale read, so no recovery was needed",
	certifier.Stopped:    "the report came before the verdict, and aborted the update",
	certifier.TooLate:    "the report came after both verdicts, too late to abort either",
	certifier.Outdated:   "a recovery had undone it already",
	certifier.Recovered:  "the job halted and recovered",
	certifier.Unrepaired: "it was not repaired, and the job failed",
}

// RecentViolation tells a violation that a status points to.
func (t *Formatter) RecentViolation(ctx context.Context, recent job.RecentViolation) (Event, error) {
	record, err := t.record(ctx, recent.Seq)
	if err != nil {
		return Event{}, err
	} else if recent.Report < 0 || recent.Report >= len(record.Reports) {
		return Event{}, fmt.Errorf("journal record %d has no report %d", recent.Seq, recent.Report)
	}
	report := record.Reports[recent.Report]
	seqs := map[string]uint64{report.LockHolders[0].Task.String(): recent.Records[0], report.LockHolders[1].Task.String(): recent.Records[1]}
	if report.Predicate == "" {
		t.findLater(ctx, recent.Seq, seqs)
	}
	t.SeqOf = func(task string) uint64 { return seqs[task] }
	return t.Violation(ctx, recent.Seq, report, recent.Outcome)
}

// findLater looks a short way past a report for the tasks that have no record yet, since
// a report often comes first. What it cannot read, the event goes without.
func (t *Formatter) findLater(ctx context.Context, after uint64, seqs map[string]uint64) {
	const searched = 256
	missing := func() bool { return slices.Contains(slices.Collect(maps.Values(seqs)), 0) }
	end, err := t.Archive.Source.End(ctx)
	if err != nil || end <= after || !missing() {
		return
	}
	var record certifier.Record
	_ = t.Archive.Source.Follow(ctx, after+1, func(seq uint64, data []byte) bool {
		if record.Decode(data, t.Archive.Spec.Graph.Vertices) == nil && record.Kind == certifier.KindTask {
			if known, wanted := seqs[record.Task.String()]; wanted && known == 0 {
				seqs[record.Task.String()] = seq
			}
		}
		return missing() && seq < min(end, after+searched)
	})
}

// Violation tells one report of a record, and what came of it.
func (t *Formatter) Violation(ctx context.Context, seq uint64, report certifier.Violation, outcome certifier.Outcome) (Event, error) {
	e := Event{Seq: seq, Predicate: report.Predicate, Outcome: outcomes[outcome], Vertices: []string{}, Tasks: []Task{}}
	var evidence job.Violation
	if len(report.Evidence) > 0 {
		if err := json.Unmarshal(report.Evidence, &evidence); err != nil {
			return e, fmt.Errorf("the evidence in journal record %d: %w", seq, err)
		}
	}
	e.Began = instant(evidence.Began)
	e.Detected = instant(evidence.Detected)
	if report.Predicate == "" {
		t.tellBrokenLock(ctx, &e, report)
	} else {
		t.tellPredicate(ctx, &e, report, evidence)
	}
	for _, witness := range evidence.Cut {
		var held []string
		for _, value := range witness.Values {
			held = append(held, fmt.Sprintf("%q = %s (version %d)", value.Name, value.Text, value.Origin))
		}
		if report.Predicate == "" {
			held = []string{fmt.Sprintf("%q was inside", e.Vertices[witness.Term&1])}
		}
		from := ownTime(witness.Start, witness.Server)
		to := ownTime(witness.End, witness.Server)
		e.Cut = append(e.Cut, Witness{Replica: witness.Server, Held: strings.Join(held, ", "), From: from, To: to})
	}
	if !e.Began.IsZero() {
		e.Story += fmt.Sprintf("; detected after %s", e.Detected.Sub(e.Began).Round(100*time.Microsecond))
	}
	return e, nil
}

func ownTime(clock hvc.Clock, server int) time.Time {
	if server < 0 || server >= len(clock) {
		return time.Time{}
	}
	return instant(clock[server])
}

func (t *Formatter) tellBrokenLock(ctx context.Context, e *Event, report certifier.Violation) {
	for _, entrant := range report.LockHolders {
		task := Task{ID: entrant.Task.String(), Vertex: t.name(entrant.Vertex)}
		if t.SeqOf != nil && t.SeqOf(task.ID) != 0 {
			if known, err := t.task(ctx, t.SeqOf(task.ID), entrant.Vertex); err == nil { // its record may have been trimmed
				task = known
			}
		}
		e.Vertices = append(e.Vertices, task.Vertex)
		e.Tasks = append(e.Tasks, task)
	}
	e.Story = fmt.Sprintf("%s, for %q, and %s, for %q, were both inside the lock of their edge",
		t.label(e.Tasks[0]), e.Vertices[0], t.label(e.Tasks[1]), e.Vertices[1])
}

func (t *Formatter) tellPredicate(ctx context.Context, e *Event, report certifier.Violation, evidence job.Violation) {
	for _, commit := range evidence.Commits {
		if name := t.name(commit.Vertex); !slices.Contains(e.Vertices, name) {
			e.Vertices = append(e.Vertices, name)
			if task, err := t.task(ctx, commit.Seq, commit.Vertex); err == nil { // a start value has no record
				e.Tasks = append(e.Tasks, task)
			}
		}
	}
	e.Story = fmt.Sprintf("the predicate %q was violated by the start values", report.Predicate)
	if report.Culprit.Seq > 0 {
		e.Story = fmt.Sprintf("the predicate %q was violated once version %d of %q had committed",
			report.Predicate, report.Culprit.Seq, t.name(report.Culprit.Vertex))
	}
}

func (t *Formatter) recovery(attempt certifier.Attempt) RecoveryEvent {
	r := RecoveryEvent{Seq: attempt.Seq, Recovery: job.RecoveryAt(attempt.Recovery), Undone: attempt.Undone}
	subject := "a broken lock"
	if attempt.Predicate != "" {
		subject = fmt.Sprintf("the predicate %q", attempt.Predicate)
	}
	action := map[job.Recovery]string{
		job.Abort:     "aborted the task at fault and what depended on it",
		job.Selective: "undid the update at fault and what depended on it",
		job.Rewind:    "rewound to just before it",
		job.Rollback:  "rolled back to the last snapshot before it",
		job.Restart:   "restarted",
	}[r.Recovery]
	r.Story = fmt.Sprintf("for %s, the job %s; updates undone: %d", subject, action, attempt.Undone)
	return r
}
