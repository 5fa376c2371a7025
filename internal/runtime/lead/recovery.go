package lead

import (
	"github.com/sanguine-graph/sanguine/internal/monitor/certifier"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
)

// undo works out the state that a halted job goes on from, and appends it. The
// journal says that the job is halted, so after a crash the next leader does the same.
func (m *Monitor) undo() {
	halted := m.state.Opened
	if m.state.Phase != certifier.Recovering || m.undoing == halted {
		return
	}
	m.undoing = halted
	attempt := m.state.Recoveries[len(m.state.Recoveries)-1]
	m.Log.Info().Str("recovery", string(job.RecoveryAt(attempt.Recovery))).Int("culprits", len(attempt.Culprits)).Msg("recovering")
	wanted := func() bool {
		return m.state != nil && m.state.Phase == certifier.Recovering && m.state.Opened == halted
	}
	m.fibers.Go(func(f *node.Fiber) {
		record := certifier.Record{Kind: certifier.KindRestore, Opened: halted}
		f.Persist(m.env, m.watch.report, func() (err error) {
			if wanted() {
				record.Restored, err = m.redo(f, m.state.PlanUndo())
			}
			return err
		})
		if wanted() {
			m.append(f, &record)
		} else if m.undoing == halted {
			m.undoing = 0
		}
	})
}

// redo replays the window log, which is the journal since a snapshot.
func (m *Monitor) redo(f *node.Fiber, undo *certifier.Undo) ([]byte, error) {
	base, _, err := m.loadSnapshot(f, job.SnapshotName(undo.Base))
	if err != nil {
		return nil, err
	}
	undo.Begin(base)
	var record certifier.Record
	for _, verdict := range undo.Window {
		if !undo.Wants(verdict) {
			break
		}
		data, err := f.Record(m.env, verdict.Seq)
		if err == nil {
			err = record.Decode(data)
		}
		if err != nil {
			return nil, err
		}
		undo.Redo(verdict, &record)
	}
	return undo.Snapshot(), nil
}
