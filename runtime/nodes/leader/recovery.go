package leader

import (
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// undo works out the state that a halted job goes on from, and appends it. The
// journal says that the job is halted, so after a crash the next leader does the same.
func (l *Leader) undo() {
	halted := l.state.RoundStartSeq
	if l.state.Stage != certifier.Recovering || l.undoing == halted {
		return
	}
	l.undoing = halted
	attempt := l.state.Recoveries[len(l.state.Recoveries)-1]
	l.Log.Info().Str("recovery", string(job.RecoveryAt(attempt.Recovery))).Int("culprits", len(attempt.Culprits)).Msg("recovering")
	wanted := func() bool {
		return l.state != nil && l.state.Stage == certifier.Recovering && l.state.RoundStartSeq == halted
	}
	l.fibers.Go(func(f *node.Fiber) {
		record := certifier.Record{Kind: certifier.KindRestore, RoundStartSeq: halted}
		f.Persist(l.env, l.watch.noteWait, func() (err error) {
			if wanted() {
				record.Restored, err = l.redo(f, l.state.PlanUndo())
			}
			return err
		})
		if wanted() {
			l.append(f, &record)
		} else if l.undoing == halted {
			l.undoing = 0
		}
	})
}

// redo replays the window log, which is the journal since a snapshot.
func (l *Leader) redo(f *node.Fiber, undo *certifier.Undo) ([]byte, error) {
	base, _, err := l.loadSnapshot(f, job.SnapshotName(undo.Base))
	if err != nil {
		return nil, err
	}
	undo.Begin(base)
	var record certifier.Record
	for _, verdict := range undo.Window {
		if !undo.Wants(verdict) {
			break
		}
		data, err := f.Record(l.env, verdict.Seq)
		if err == nil {
			err = record.Decode(data, l.Spec.Graph.Vertices)
		}
		if err != nil {
			return nil, err
		}
		undo.Redo(verdict, &record)
	}
	return undo.Snapshot(), nil
}
