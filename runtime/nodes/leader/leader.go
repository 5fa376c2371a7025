package leader

import (
	"errors"
	"fmt"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader/scheduler"
	"github.com/sanguine-graph/sanguine/runtime/nodes/monitor"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
)

// Judge gives a record's verdict. It is the certifier, but for tests that plant a fault in it.
type Judge func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict

// Config sets up a leader.
type Config struct {
	Spec    *job.Spec
	ID      uint64 // unique to this start of this leader, and not zero
	Process string // its host and process, for people
	Log     zerolog.Logger
	Memory  *resident.Memory
	// MessageBytes, if set, replaces the most pages in a message, so that a test's small job needs several.
	MessageBytes int
	// OnStatus takes the job's status, on every tick of the leader. A state other than
	// running is reported only once the last snapshot is stored.
	OnStatus func(job.Status)
	Judge    Judge // nil for the certifier

	// Live keeps a job that is done open to changes. It is reported as done whenever all have settled.
	Live bool
	// Settled, if set, is given each settlement at least once, in order, and one at a time.
	// It calls done on the node's thread, and is called again after an error.
	Settled func(settled *job.Settled, done func(error))
}

// Leader serves one job.
type Leader struct {
	Config
	env    node.Env
	fibers node.Fibers

	state  *certifier.State // nil while it is loaded
	record certifier.Record
	roster *scheduler.Roster

	scheduler   *scheduler.Scheduler // nil on a standby
	fed         uint64               // the record that the last feed reached
	leadSilence int
	claiming    bool

	inbox   *monitor.Inbox
	reports reports
	undoing uint64 // the halt that a recovery is being worked out for

	snapshots snapshots
	watch     watch
	live      live
	pace      pace
}

// Start starts a leader, which takes the lead as soon as it has caught up.
func Start(env node.Env, config Config) *Leader {
	if config.Judge == nil {
		config.Judge = (*certifier.State).Judge
	}
	l := &Leader{Config: config, env: env, roster: scheduler.NewRoster(config.Spec.Settings.Regions())}
	l.watch.replicas = make([]replicaWatch, config.Spec.Settings.Servers)
	l.inbox = monitor.NewInbox(env, config.Spec, l.found)
	wire.Listen(env, &l.watch.malformed, l.receive)
	node.Every(env, scheduler.TickInterval, l.tick)
	l.recoverState()
	l.claimLeadership()
	return l
}

// Stop frees the leader, once its Env makes no more callbacks.
func (l *Leader) Stop() { l.fibers.Stop() }

// recoverState loads the latest snapshot and follows the journal from there.
func (l *Leader) recoverState() {
	l.state = nil
	l.scheduler = nil
	l.reports.awaited = locks.TaskID{}
	l.fibers.Go(func(f *node.Fiber) {
		f.Persist(l.env, l.watch.noteWait, func() (err error) {
			l.state, err = l.loadLatest(f)
			return err
		})
		if !l.snapshots.sealed {
			l.follow()
		}
	})
}

func (l *Leader) follow() {
	l.env.Follow(l.state.Seq+1, l.judge, func(err error) {
		if l.snapshots.sealed {
			return
		}
		l.watch.noteWait(fmt.Errorf("the journal: %w", err))
		l.Log.Debug().Err(err).Msg("lost the journal")
		if errors.Is(err, node.ErrTrimmed) {
			l.env.After(scheduler.TickInterval, l.recoverState)
		} else {
			l.env.After(scheduler.TickInterval, l.follow)
		}
	})
}

// append tries until the record is in the journal, perhaps more than once.
func (l *Leader) append(f *node.Fiber, record *certifier.Record) {
	data := record.Append(nil)
	f.Persist(l.env, l.watch.noteWait, func() error { return f.Append(l.env, data) })
}

// judge takes a record from its verdict to its effects: apply, then new tasks.
func (l *Leader) judge(seq uint64, data []byte) {
	if l.snapshots.sealed {
		return
	}
	var verdict certifier.Verdict
	if err := l.record.Decode(data, l.Spec.Graph.Vertices); err != nil {
		l.Log.Warn().Err(err).Uint64("seq", seq).Msg("dropped a journal record")
		verdict = l.state.Discard(seq)
	} else {
		verdict = l.Judge(l.state, seq, &l.record)
	}
	if l.record.Kind != certifier.KindCheckpoint { // or each snapshot of an idle job could call for the next
		l.snapshots.noteRecord(len(data))
	}
	l.watch.noteVerdict(l.state, &l.record, verdict)
	if l.record.Kind == certifier.KindLead && !verdict.Void {
		l.changeLead()
	}
	if l.record.Kind == certifier.KindViolations && l.record.Task == l.reports.awaited && l.reports.safe != nil {
		l.reports.safe()
		l.reports.awaited = locks.TaskID{}
	}
	if l.record.Kind == certifier.KindSettled && !verdict.Void {
		l.tell(&l.record)
	}
	if l.scheduler == nil {
		return
	}
	l.Log.Trace().Uint64("seq", seq).Stringer("task", verdict.Task).Bool("void", verdict.Void).
		Int("updates", len(l.record.Vertices)).Int("aborts", len(verdict.Aborts)).Int("lost", len(l.record.Losers)).Msg("verdict")
	l.pace.note(l.env.Now(), l.state, &l.record, verdict)
	l.scheduler.Judged(&l.record, verdict)
	if kind := l.record.Kind; kind != certifier.KindChange && kind != certifier.KindSettled { // they write no cell
		l.feed(l.state.Shown)
	}
	l.advance()
}

// advance starts whatever the state allows: tasks, a recovery, or a snapshot.
func (l *Leader) advance() {
	l.scheduler.Dispatch(l.fed, func(region int, task *wire.Task) { l.env.Enqueue(region, encode(task)) })
	l.scheduler.AbortEarly(func(holder node.Address, doomed *wire.Doomed) { l.env.Send(holder, encode(doomed)) })
	if l.urgent() || l.state.Stage == certifier.Done {
		l.journalReports()
	}
	l.undo()
	l.keepSnapshots()
}

func encode(message wire.Message) []byte {
	return wire.Envelope{From: node.Leaders, Message: message}.Encode()
}

func (l *Leader) receive(e wire.Envelope) {
	switch message := e.Message.(type) {
	case *wire.WorkerBeat:
		l.roster.Heard(e.From, message)
		if l.scheduler != nil {
			l.scheduler.Renew(e.From, message.Tasks)
			l.advance()
		}
	case *wire.Running:
		if l.scheduler != nil {
			l.scheduler.Running(message)
		}
	case *wire.ReplicaBeat:
		l.watch.noteReplica(e.From.ID, message)
	case *wire.CatchUp:
		if l.scheduler != nil {
			l.refill(e.From, *message)
		}
	case *wire.GetValues:
		l.takeQuestion(e, message)
	case *wire.Values:
		l.takeValues(message)
	case *wire.LeadBeat:
		if l.state == nil || message.Epoch >= l.state.Epoch {
			l.leadSilence = 0
		}
	default:
		l.receiveFindings(e)
	}
}

func (l *Leader) tick() {
	if l.snapshots.final {
		l.OnStatus(l.status())
		return
	}
	l.roster.Tick()
	l.watch.tick()
	if l.scheduler == nil {
		l.leadSilence++
		if l.leadSilence > scheduler.LeaseTicks && !l.claiming && l.state != nil && l.watch.stalled() && !l.snapshots.sealed {
			l.claimLeadership()
		}
		if l.leadSilence > scheduler.LeaseTicks || l.claiming && l.watch.stalled() {
			l.OnStatus(l.status()) // nobody leads, so say why
		}
		return
	}
	if expired := l.scheduler.Tick(); expired > 0 {
		l.Log.Info().Int("tasks", expired).Msg("gave up on silent tasks")
		l.failForCulprit()
	}
	l.env.Send(node.Leaders, encode(&wire.LeadBeat{Epoch: l.state.Epoch}))
	l.feed(nil) // frees the locks of expired tasks, and shows a replica what it missed
	l.tickInbox()
	l.advance()
	l.OnStatus(l.status())
}

func (l *Leader) failForCulprit() {
	record := &certifier.Record{Kind: certifier.KindFailure}
	record.Failure = l.scheduler.Culprit()
	if record.Failure != "" {
		l.fibers.Go(func(f *node.Fiber) { l.append(f, record) })
	}
}
