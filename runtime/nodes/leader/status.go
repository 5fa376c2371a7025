package leader

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader/scheduler"
)

// watch is what a leader knows beyond the journal, for the job's status.
type watch struct {
	replicas  []replicaWatch
	idle      int  // ticks since a task was judged
	rested    bool // the job had nothing to do before this record, and so was not stalled
	waiting   error
	malformed uint64
	conflicts conflicts
}

type replicaWatch struct {
	beat      *wire.ReplicaBeat // nil when it is down
	age       int
	process   uint64
	refilling *cells.View // the state that it is catching up to
}

func (w *watch) noteWait(err error) { w.waiting = err }

func (w *watch) noteVerdict(state *certifier.State, record *certifier.Record, verdict certifier.Verdict) {
	w.conflicts.note(record, verdict)
	if !verdict.Void && record.Kind.OfTask() {
		w.idle = 0
		w.waiting = nil
	}
	if record.Kind == certifier.KindChange && w.rested {
		w.idle = 0
	}
	w.rested = state.Finished()
}

func (w *watch) noteReplica(number uint64, beat *wire.ReplicaBeat) {
	if number >= uint64(len(w.replicas)) {
		w.malformed++
		return
	}
	w.replicas[number].beat = beat
	w.replicas[number].age = 0
	w.replicas[number].process = beat.Process
}

func (w *watch) tick() {
	w.idle++
	for i := range w.replicas {
		w.replicas[i].age++
		if w.replicas[i].age > scheduler.LeaseTicks {
			w.replicas[i].beat = nil
		}
	}
}

func (w *watch) stalled() bool { return w.idle > scheduler.LeaseTicks }

func (l *Leader) status() job.Status {
	if l.state == nil {
		return job.Status{State: job.Running, Waiting: l.waitingFor(job.Status{})}
	}
	status := job.StatusOf(l.Spec, l.state)
	if !l.snapshots.final && !l.resting() {
		status.State = job.Running
		status.Failure = ""
	}
	if l.scheduler != nil {
		status.Active = l.scheduler.Active()
		status.OnQuorums, status.ModeSwitches = l.scheduler.Quorums()
	}
	if l.state.Changes.LastMoveSeq == 0 { // or the stored blocks would give their positions the wrong names
		status.Conflicts = l.watch.conflicts.shown(l.state)
	}
	var malformed uint64
	status.Workers, malformed = l.roster.Statuses()
	status.Malformed += malformed + l.watch.malformed
	for number, replica := range l.watch.replicas {
		rs := job.ReplicaStatus{ID: uint64(number), Up: replica.beat != nil}
		if rs.Up {
			rs.Lag = l.state.Seq - min(l.state.Seq, replica.beat.Applied)
			rs.Locks = replica.beat.Locks
			status.Malformed += replica.beat.Malformed
		}
		status.Replicas = append(status.Replicas, rs)
	}
	if status.State == job.Running && l.watch.stalled() {
		status.Waiting = l.waitingFor(status)
	}
	if l.scheduler != nil {
		status.Leader = l.Process
		l.pace.addTo(&status, l.env.Now())
	}
	return status
}

// waitingFor names the first thing that a stalled job lacks.
func (l *Leader) waitingFor(status job.Status) string {
	up := len(slices.DeleteFunc(slices.Clone(status.Replicas), func(r job.ReplicaStatus) bool { return !r.Up }))
	settings := l.Spec.Settings
	blocked := slices.IndexFunc(status.Workers, func(w job.WorkerStatus) bool { return w.Waiting != "" })
	switch {
	case l.watch.waiting != nil:
		return l.watch.waiting.Error()
	case l.scheduler == nil:
		return "a leader to catch up with the journal"
	case l.state.Stage == certifier.Recovering:
		return "a recovery"
	case l.state.Ended():
		return "the predicate monitors to check the last commits"
	case len(status.Workers) == 0:
		return fmt.Sprintf("a worker that has the app %s, version %s", l.Spec.App, l.Spec.AppVersion)
	case up < max(settings.Store.R, settings.Store.W):
		return fmt.Sprintf("the store %s: %d of its %d replicas are up", settings.Store, up, settings.Servers)
	case blocked >= 0:
		return status.Workers[blocked].Waiting
	}
	return "the workers to finish " + english.Plural(len(l.scheduler.OpenTasks().Open), "task", "")
}

// Glimpse returns the job's values as a message, or nil if it has too many. A standby does not answer.
func (l *Leader) Glimpse() (message []byte, answers bool) {
	if l.scheduler == nil || l.state.Vertices() > job.MaxGlimpsed {
		return nil, l.scheduler != nil
	}
	return job.GlimpseOf(l.state).Encode(), true
}
