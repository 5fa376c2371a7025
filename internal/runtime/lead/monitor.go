package lead

import (
	"errors"
	"fmt"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/internal/locks"
	"github.com/sanguine-graph/sanguine/internal/monitor/certifier"
	"github.com/sanguine-graph/sanguine/internal/runtime/coordinator"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
	"github.com/sanguine-graph/sanguine/internal/runtime/sentry"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
)

// Judge gives a record's verdict. It is the certifier, but for tests that plant a fault in it.
type Judge func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict

// Config sets up a monitor.
type Config struct {
	Spec *job.Spec
	ID   uint64 // unique to this start of this monitor, and not zero
	Log  zerolog.Logger
	// Report takes the job's status, on every tick of the leader. A state other than
	// running is reported only once the last snapshot is stored.
	Report func(job.Status)
	Judge  Judge // nil for the certifier
}

// Monitor serves one job.
type Monitor struct {
	Config
	env    node.Env
	fibers node.Fibers

	state  *certifier.State // nil while it is loaded
	record certifier.Record
	roster *coordinator.Roster

	coordinator *coordinator.Coordinator // nil on a standby
	fed         uint64                   // the record that the last feed reached
	leadSilence int
	bidding     bool

	inbox   *sentry.Inbox
	reports reports
	undoing uint64 // the halt that a recovery is being worked out for

	snapshots snapshots
	watch     watch
}

// Start starts a monitor, which takes the lead as soon as it has caught up.
func Start(env node.Env, config Config) *Monitor {
	if config.Judge == nil {
		config.Judge = (*certifier.State).Judge
	}
	m := &Monitor{Config: config, env: env, roster: coordinator.NewRoster(config.Spec.Settings.Regions())}
	m.watch.replicas = make([]replicaWatch, config.Spec.Settings.Servers)
	m.inbox = sentry.NewInbox(env, config.Spec, m.found)
	wire.Listen(env, &m.watch.malformed, m.receive)
	node.Every(env, coordinator.TickInterval, m.tick)
	m.recoverState()
	m.bid()
	return m
}

// Stop frees the monitor, once its Env makes no more callbacks.
func (m *Monitor) Stop() { m.fibers.Stop() }

// recoverState loads the latest snapshot and follows the journal from there.
func (m *Monitor) recoverState() {
	m.state, m.coordinator, m.reports.awaited = nil, nil, locks.TaskID{}
	m.fibers.Go(func(f *node.Fiber) {
		f.Persist(m.env, m.watch.report, func() (err error) {
			m.state, err = m.loadLatest(f)
			return err
		})
		if !m.snapshots.sealed {
			m.follow()
		}
	})
}

func (m *Monitor) follow() {
	m.env.Follow(m.state.Seq+1, m.judge, func(err error) {
		if m.snapshots.sealed {
			return
		}
		m.watch.report(fmt.Errorf("the journal: %w", err))
		m.Log.Debug().Err(err).Msg("lost the journal")
		if errors.Is(err, node.ErrTrimmed) {
			m.env.After(coordinator.TickInterval, m.recoverState)
		} else {
			m.env.After(coordinator.TickInterval, m.follow)
		}
	})
}

func (m *Monitor) bid() {
	m.bidding = true
	m.fibers.Go(func(f *node.Fiber) {
		m.append(f, &certifier.Record{Kind: certifier.KindLead, Monitor: m.ID})
		m.bidding, m.leadSilence = false, 0
	})
}

// append tries until the record is in the journal, perhaps more than once.
func (m *Monitor) append(f *node.Fiber, record *certifier.Record) {
	data := record.Append(nil)
	f.Persist(m.env, m.watch.report, func() error { return f.Append(m.env, data) })
}

// judge takes a record from its verdict to its effects: apply, then new tasks.
func (m *Monitor) judge(seq uint64, data []byte) {
	if m.snapshots.sealed {
		return
	}
	var verdict certifier.Verdict
	if err := m.record.Decode(data); err != nil {
		m.Log.Warn().Err(err).Uint64("seq", seq).Msg("dropped a journal record")
		verdict = m.state.Discard(seq)
	} else {
		verdict = m.Judge(m.state, seq, &m.record)
	}
	m.snapshots.noteRecord(len(data))
	m.watch.noteVerdict(&m.record, verdict)
	if m.record.Kind == certifier.KindLead && !verdict.Void {
		m.changeLead()
	}
	if m.record.Kind == certifier.KindViolations && m.record.Task == m.reports.awaited && m.reports.safe != nil {
		m.reports.safe()
		m.reports.awaited = locks.TaskID{}
	}
	if m.coordinator == nil {
		return
	}
	m.Log.Trace().Uint64("seq", seq).Stringer("task", verdict.Task).Bool("void", verdict.Void).
		Int("updates", len(m.record.Updates)).Int("aborts", len(verdict.Aborts)).Int("lost", len(m.record.Losers)).Msg("verdict")
	m.coordinator.Judged(&m.record, verdict)
	m.feed(verdict.Writes)
	m.advance()
}

// advance starts whatever the state allows: tasks, a recovery, or a snapshot.
func (m *Monitor) advance() {
	m.coordinator.Dispatch(m.fed, func(region int, task *wire.Task) { m.env.Enqueue(region, encode(task)) })
	m.coordinator.AbortEarly(func(holder node.Address, doomed *wire.Doomed) { m.env.Send(holder, encode(doomed)) })
	if m.urgent() || m.state.Phase == certifier.Done {
		m.journalReports()
	}
	m.undo()
	m.keepSnapshots()
}

func (m *Monitor) changeLead() {
	m.coordinator, m.leadSilence, m.reports.fenced = nil, 0, 0
	if m.state.Monitor == m.ID {
		m.coordinator, m.fed = coordinator.New(m.Spec, m.state, m.roster), m.state.Seq
		m.Log.Debug().Uint64("epoch", m.state.Epoch).Int("round", m.state.Round).Msg("leading")
	}
}

func encode(message wire.Message) []byte {
	return wire.Envelope{From: node.Monitors, Message: message}.Encode()
}

func (m *Monitor) receive(e wire.Envelope) {
	switch message := e.Message.(type) {
	case *wire.WorkerBeat:
		m.roster.Heard(e.From, message)
		if m.coordinator != nil {
			m.coordinator.Renew(e.From, message.Tasks)
			m.advance()
		}
	case *wire.ReplicaBeat:
		m.watch.noteReplica(e.From.ID, message)
	case *wire.CatchUp:
		if m.coordinator != nil {
			m.sendPage(e.From, *message)
		}
	case *wire.LeadBeat:
		if m.state == nil || message.Epoch >= m.state.Epoch {
			m.leadSilence = 0
		}
	default:
		m.receiveFindings(e)
	}
}

func (m *Monitor) tick() {
	if m.snapshots.final {
		m.Report(m.status())
		return
	}
	m.roster.Tick()
	m.watch.tick()
	if m.coordinator == nil {
		m.leadSilence++
		if m.leadSilence > coordinator.LeaseTicks && !m.bidding && m.state != nil && m.watch.stalled() && !m.snapshots.sealed {
			m.bid()
		}
		if m.leadSilence > coordinator.LeaseTicks || m.bidding && m.watch.stalled() {
			m.Report(m.status()) // nobody leads, so say why
		}
		return
	}
	if expired := m.coordinator.Tick(); expired > 0 {
		m.Log.Info().Int("tasks", expired).Msg("gave up on silent tasks")
	}
	m.env.Send(node.Monitors, encode(&wire.LeadBeat{Epoch: m.state.Epoch}))
	m.feed(nil) // frees the locks of expired tasks, and shows a replica what it missed
	m.tickInbox()
	m.advance()
	m.Report(m.status())
}
