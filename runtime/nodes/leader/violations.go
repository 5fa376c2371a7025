package leader

import (
	"encoding/json"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	maxUnsent = 1 << 18 // reports that wait for the journal; the rest count as one unknown span
	// maxLockEvidence bounds the cuts of broken locks in one record: a dense graph has thousands alike.
	maxLockEvidence = 64
)

// reports are violations on their way into the journal, one record at a time.
type reports struct {
	unsent  []certifier.Violation
	awaited locks.TaskID // the record that has yet to come back, or zero
	batches uint64
	fenced  uint64 // one past the record at which the job was done, once checked has fenced that
	dropped bool
	unknown int    // of the inbox's unknown spans, those that have been sent
	safe    func() // to call when that record is back
}

// receiveFindings leaves them to the leader: a standby that acknowledged one would lose it.
func (l *Leader) receiveFindings(e wire.Envelope) {
	if l.scheduler != nil && l.inbox.Receive(e) {
		l.advance()
	} else if e.From.Role != node.Monitor {
		l.watch.malformed++
	}
}

// found takes the predicate monitors' reports.
func (l *Leader) found(violations []job.Violation) {
	r := &l.reports
	for _, violation := range violations {
		report := reportOf(violation)
		if report.Predicate != "" {
			l.Log.Warn().Str("predicate", report.Predicate).Uint64("seq", report.Culprit.Seq).Msg("violated")
		} else if !l.state.Rules.SkipReadValidation { // a trusting certifier aborts by the report's record instead
			l.scheduler.Violated(report.LockHolders)
		}
		if report.Predicate != "" || len(r.unsent) < maxLockEvidence {
			report.Evidence, _ = json.Marshal(violation) // it holds only strings and whole numbers
		}
		if len(r.unsent) < maxUnsent {
			r.unsent = append(r.unsent, report)
		} else {
			r.dropped = true
		}
	}
}

// urgent reports whether a violation can change what commits. If not, reports wait for the next tick.
func (l *Leader) urgent() bool {
	return len(l.Spec.Predicates) > 0 || l.Spec.Settings.Mode == job.Eventual
}

func reportOf(v job.Violation) certifier.Violation {
	report := certifier.Violation{
		Predicate:   v.Predicate,
		LockHolders: [2]certifier.LockHolder{{Task: v.Tasks[0], Vertex: v.Edge.A}, {Task: v.Tasks[1], Vertex: v.Edge.B}},
	}
	for i, commit := range v.Commits {
		if i == 0 || commit.Seq > report.Culprit.Seq {
			report.Culprit = certifier.Commit{Seq: commit.Seq, Vertex: commit.Vertex}
		}
	}
	return report
}

func (l *Leader) hasUnsent() bool {
	return len(l.reports.unsent) > 0 || l.reports.dropped || l.inbox.Unknown() > l.reports.unknown
}

func (l *Leader) journalReports() {
	if l.hasUnsent() && l.reports.awaited == (locks.TaskID{}) && !l.snapshots.sealed {
		l.appendReports()
	}
}

func (l *Leader) appendReports() {
	r := &l.reports
	r.batches++
	r.awaited = locks.TaskID{Epoch: l.ID, Number: r.batches}
	r.safe = l.inbox.Mark()
	record := certifier.Record{Kind: certifier.KindViolations, Task: r.awaited, Reports: r.unsent, Unknown: uint64(l.inbox.Unknown() - r.unknown)}
	if r.dropped {
		record.Unknown++
	}
	r.unsent = nil
	r.dropped = false
	r.unknown = l.inbox.Unknown()
	l.fibers.Go(func(f *node.Fiber) { l.append(f, &record) })
}

// tickInbox acknowledges only what is in the journal. Until then the predicate monitors keep it, for the next leader if need be.
func (l *Leader) tickInbox() {
	l.journalReports()
	if l.reports.awaited == (locks.TaskID{}) {
		l.inbox.Mark()()
	}
	l.inbox.Tick()
}

// checked reports whether a job that is done may end: the reports so far are in the
// journal, and none can still come that would undo it.
func (l *Leader) checked() bool {
	r := &l.reports
	if l.urgent() && !l.inbox.Settled(l.state.RoundStartSeq) || l.hasUnsent() || r.awaited != (locks.TaskID{}) {
		return false
	}
	// The predicate monitors may have given their reports to a leader that this one has yet to read of.
	// So it appends one more record, and still leads when that comes back.
	if fence := l.state.RoundStartSeq + 1; l.urgent() && r.fenced != fence {
		r.fenced = fence
		l.appendReports()
		return false
	}
	return true
}
