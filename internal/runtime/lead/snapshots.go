package lead

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/monitor/certifier"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
)

const (
	leastSnapshotGap = 64 << 20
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

func (m *Monitor) loadSnapshot(f *node.Fiber, name string) (state *certifier.State, size int, err error) {
	data, err := f.Load(m.env, name)
	if err == nil {
		state, err = certifier.Restore(data)
	}
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w", name, err)
	}
	return state, len(data), nil
}

func (m *Monitor) loadLatest(f *node.Fiber) (*certifier.State, error) {
	names, err := f.List(m.env, job.SnapshotPrefix)
	if err != nil || len(names) == 0 {
		return nil, fmt.Errorf("the job's snapshots: %w", cmp.Or(err, errors.New("there is none")))
	}
	state, size, err := m.loadSnapshot(f, names[len(names)-1])
	if err == nil {
		s := &m.snapshots
		s.journalBytes, s.size = 0, size
		s.sealed = state.Ended() && (state.Seq > 0 || !m.urgent()) // start values have yet to be checked
		s.final = s.sealed
	}
	return state, err
}

// keepSnapshots saves the state when it is due, and drops what no kept snapshot needs.
func (m *Monitor) keepSnapshots() {
	s := &m.snapshots
	switch phase := m.state.Phase; {
	case s.saving || s.sealed:
	case phase == certifier.Failed, phase == certifier.Done && m.checked():
		m.saveSnapshot()
	case phase < certifier.Recovering && s.journalBytes >= cmp.Or(m.Spec.Settings.SnapshotBytes, max(leastSnapshotGap, 4*s.size)):
		m.saveSnapshot()
	}
	if oldest := m.state.Checkpoints[0]; oldest > s.trimmed {
		s.trimmed = oldest
		m.trim(oldest)
	}
}

func (m *Monitor) saveSnapshot() {
	s := &m.snapshots
	seq, final, data := m.state.Seq, m.state.Ended(), m.state.Snapshot()
	s.saving, s.sealed, s.journalBytes, s.size = true, final, 0, len(data)
	m.fibers.Go(func(f *node.Fiber) {
		f.Persist(m.env, m.watch.report, func() error { return f.Save(m.env, job.SnapshotName(seq), data) })
		m.Log.Debug().Uint64("seq", seq).Int("bytes", len(data)).Msg("saved a snapshot")
		if final {
			s.final = true
			m.Report(m.status())
		} else {
			m.append(f, &certifier.Record{Kind: certifier.KindCheckpoint, Snapshot: seq})
		}
		s.saving = false
	})
}

// trim keeps the first snapshot, from which a job can be restarted.
func (m *Monitor) trim(oldest uint64) {
	m.env.Trim(oldest)
	m.env.List(job.SnapshotPrefix, func(names []string, _ error) { // what is missed now goes next time
		for _, name := range names {
			if seq, err := job.SnapshotSeq(name); err == nil && seq > 0 && seq < oldest {
				m.env.Delete(name)
			}
		}
	})
}
