package leader

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	leastSnapshotGap = 64 << 20
	leastLiveGap     = 8 << 20 // less, since each waking of a changed job reads the journal from there
	toldPoll         = 5 * time.Millisecond
	recordOverhead   = 2 << 10 // what one record costs a recovery, in bytes of journal
)

// snapshots tracks when the next one is due.
type snapshots struct {
	journalBytes int // since the last one
	size         int // of the last one
	saving       bool
	sealed       bool   // the job has ended for good, and no further record is judged
	final        bool   // and its last state is stored
	trimmed      uint64 // the journal through this record is gone
}

func (s *snapshots) noteRecord(size int) { s.journalBytes += size + recordOverhead }

func (l *Leader) loadSnapshot(f *node.Fiber, name string) (state *certifier.State, size int, err error) {
	data, err := f.Load(l.env, name)
	if err == nil {
		state, err = certifier.Restore(data)
	}
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w", name, err)
	}
	return state, len(data), nil
}

func (l *Leader) loadLatest(f *node.Fiber) (*certifier.State, error) {
	names, err := f.List(l.env, job.SnapshotPrefix)
	if err != nil || len(names) == 0 {
		return nil, fmt.Errorf("the job's snapshots: %w", cmp.Or(err, errors.New("there is none")))
	}
	state, size, err := l.loadSnapshot(f, names[len(names)-1])
	if err == nil {
		s := &l.snapshots
		s.journalBytes = 0
		s.size = size
		s.sealed = l.endsWith(state) && (state.Seq > 0 || !l.urgent()) // start values have yet to be checked
		s.final = s.sealed
		if state.Finished() && !state.Changes.Any() {
			l.live.endedAt = state.Seq
		}
	}
	return state, err
}

// endsWith reports whether a state is the last that this monitor will judge.
func (l *Leader) endsWith(state *certifier.State) bool {
	return state.Stage == certifier.Failed || state.Finished() && !l.Live
}

func (l *Leader) snapshotGap() int {
	least := leastSnapshotGap
	if l.state.Changes.Taken > 0 {
		least = leastLiveGap
	}
	return cmp.Or(l.Spec.Settings.SnapshotBytes, max(least, 4*l.snapshots.size))
}

// keepSnapshots saves the state when it is due, and drops what no kept snapshot needs.
func (l *Leader) keepSnapshots() {
	s := &l.snapshots
	switch stage := l.state.Stage; {
	case s.saving || s.sealed:
	case l.endsWith(l.state):
		if stage == certifier.Failed || l.checked() {
			l.saveSnapshot()
		}
	case (stage.Running() || stage == certifier.Done && l.state.Changes.Any()) && s.journalBytes >= l.snapshotGap():
		l.saveSnapshot()
	}
	if oldest := l.state.Checkpoints[0]; oldest > s.trimmed {
		s.trimmed = oldest
		l.trim(oldest)
	}
}

func (l *Leader) saveSnapshot() {
	s := &l.snapshots
	seq := l.state.Seq
	final := l.endsWith(l.state)
	data := l.state.Snapshot()
	s.saving = true
	s.sealed = final
	s.journalBytes = 0
	s.size = len(data)
	l.fibers.Go(func(f *node.Fiber) {
		// The next leader starts from this snapshot, and tells no settlement from before it.
		for !l.toldThrough(seq) {
			f.Sleep(l.env, toldPoll)
		}
		f.Persist(l.env, l.watch.noteWait, func() error { return f.Save(l.env, job.SnapshotName(seq), data) })
		l.Log.Debug().Uint64("seq", seq).Int("bytes", len(data)).Msg("saved a snapshot")
		if final {
			s.final = true
			l.OnStatus(l.status())
		} else {
			l.append(f, &certifier.Record{Kind: certifier.KindCheckpoint, Snapshot: seq})
		}
		s.saving = false
	})
}

// trim keeps the first snapshot, from which a job can be restarted.
func (l *Leader) trim(oldest uint64) {
	l.env.Trim(oldest)
	l.env.List(job.SnapshotPrefix, func(names []string, _ error) { // what is missed now goes next time
		for _, name := range names {
			if seq, err := job.SnapshotSeq(name); err == nil && seq > 0 && seq < oldest {
				l.env.Delete(name)
			}
		}
	})
}
