package lead

import (
	"encoding/json"

	"github.com/sanguine-graph/sanguine/internal/locks"
	"github.com/sanguine-graph/sanguine/internal/monitor/certifier"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
)

const (
	maxUnsent = 1 << 18 // reports that wait for the journal; the rest count as one unknown span
	// maxLockEvidence bounds the cuts of broken locks in one record: a dense graph has thousands alike.
	maxLockEvidence = 64
)

// reports are violations on their way into the journal, one record at a time.
type reports struct {
	unsent  []certifier.Report
	awaited locks.TaskID // the record that has yet to come back, or zero
	batches uint64
	fenced  uint64 // one past the record at which the job was done, once checked has fenced that
	dropped bool
	unknown int    // of the inbox's unknown spans, those that have been sent
	safe    func() // to call when that record is back
}

// receiveFindings leaves them to the leader: a standby that acknowledged one would lose it.
func (m *Monitor) receiveFindings(e wire.Envelope) {
	if m.coordinator != nil && m.inbox.Receive(e) {
		m.advance()
	} else if e.From.Role != node.Sentry {
		m.watch.malformed++
	}
}

// found takes the predicate monitors' reports.
func (m *Monitor) found(violations []job.Violation) {
	r := &m.reports
	for _, violation := range violations {
		report := reportOf(violation)
		if report.Predicate != "" {
			m.Log.Warn().Str("predicate", report.Predicate).Uint64("seq", report.Culprit.Seq).Msg("violated")
		} else if !m.state.Rules.Trusting { // a trusting certifier aborts by the report's record instead
			m.coordinator.Violated(report.Entrants)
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
func (m *Monitor) urgent() bool {
	return len(m.Spec.Predicates) > 0 || m.Spec.Settings.Mode == job.Eventual
}

func reportOf(v job.Violation) certifier.Report {
	report := certifier.Report{
		Predicate: v.Predicate,
		Entrants:  [2]certifier.Entrant{{Task: v.Tasks[0], Vertex: v.Edge.A}, {Task: v.Tasks[1], Vertex: v.Edge.B}},
	}
	for i, commit := range v.Commits {
		if i == 0 || commit.Seq > report.Culprit.Seq {
			report.Culprit = certifier.Commit{Seq: commit.Seq, Vertex: commit.Vertex}
		}
	}
	return report
}

func (m *Monitor) hasUnsent() bool {
	return len(m.reports.unsent) > 0 || m.reports.dropped || m.inbox.Unknown() > m.reports.unknown
}

func (m *Monitor) journalReports() {
	if m.hasUnsent() && m.reports.awaited == (locks.TaskID{}) && !m.snapshots.sealed {
		m.appendReports()
	}
}

func (m *Monitor) appendReports() {
	r := &m.reports
	r.batches++
	r.awaited, r.safe = locks.TaskID{Epoch: m.ID, Number: r.batches}, m.inbox.Mark()
	record := certifier.Record{Kind: certifier.KindViolations, Task: r.awaited, Reports: r.unsent, Unknown: uint64(m.inbox.Unknown() - r.unknown)}
	if r.dropped {
		record.Unknown++
	}
	r.unsent, r.dropped, r.unknown = nil, false, m.inbox.Unknown()
	m.fibers.Go(func(f *node.Fiber) { m.append(f, &record) })
}

// tickInbox acknowledges only what is in the journal. Until then the sentries keep it, for the next leader if need be.
func (m *Monitor) tickInbox() {
	if m.journalReports(); m.reports.awaited == (locks.TaskID{}) {
		m.inbox.Mark()()
	}
	m.inbox.Tick()
}

// checked reports whether a job that is done may end: the reports so far are in the
// journal, and none can still come that would undo it.
func (m *Monitor) checked() bool {
	r := &m.reports
	if m.urgent() && !m.inbox.Settled(m.state.Opened) || m.hasUnsent() || r.awaited != (locks.TaskID{}) {
		return false
	}
	// The sentries may have given their reports to a leader that this one has yet to read of.
	// So it appends one more record, and still leads when that comes back.
	if fence := m.state.Opened + 1; m.urgent() && r.fenced != fence {
		r.fenced = fence
		m.appendReports()
		return false
	}
	return true
}
