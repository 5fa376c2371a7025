package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Scheduler issues one job's tasks for as long as its leader leads.
type Scheduler struct {
	// Gate, if set, lets a job that is done take changes.
	Gate Gate

	spec   *job.Spec
	state  *certifier.State
	roster *Roster

	issued   locks.TaskID
	inFlight []*task // in the order issued
	assigned []int   // vertices given to each region
	window   window
	adapter  adapter
	reported int // violations since the last verdict
	cost     cost
	lease    int
	editTask locks.TaskID // of the last edit record
	readLast bool         // of reads and edits

	roundStartSeq uint64
	stage         certifier.Stage
	backlog       backlog
	suspects      suspects
	horizon       int // the latest limit promised to a task
}

// task is one that has no verdict yet.
type task struct {
	number   uint64
	kind     certifier.Kind
	region   int
	minSeq   uint64
	vertices []uint32
	names    []string // to read
	fresh    bool     // its vertices are all the pending ones from its first to its last
	limit    int      // no fresh vertex from this index on is issued while it is in flight
	alone    bool     // nothing else is issued while it is in flight
	strong   bool
	silence  int
	running  string       // the update that it has last named, if it is traced
	holder   node.Address // once a heartbeat has named it
	doomed   []uint32     // vertices that the holder has yet to hear of
}

// New returns a scheduler for the state's epoch. It reads the state and never changes it.
func New(spec *job.Spec, state *certifier.State, roster *Roster) *Scheduler {
	s := &Scheduler{
		spec: spec, state: state, roster: roster, issued: locks.TaskID{Epoch: state.Epoch},
		assigned: make([]int, roster.regions), window: window{share: 1}, lease: LeaseTicks,
		adapter: adapter{threshold: spec.Settings.AdaptAbove},
	}
	s.replan()
	return s
}

// replan starts on the state's stage. The tasks of the last one are void, so their locks can go.
func (s *Scheduler) replan() {
	s.roundStartSeq = s.state.RoundStartSeq
	s.stage = s.state.Stage
	s.inFlight = nil
	s.horizon = 0
	s.suspects = suspects{}
	if s.stage == certifier.Updating {
		s.backlog.refill(s.state.Pending, s.hubs())
	}
}

// hubs is none in a repair that fits one task, where a task for them alone would double the round trips.
func (s *Scheduler) hubs() int {
	if s.state.Changes.Repaired && s.state.Pending.Len() <= s.spec.Settings.Batch {
		return 0
	}
	return s.spec.Hubs
}

// Active returns the number of vertices in the round, as far as this scheduler saw it.
func (s *Scheduler) Active() int { return len(s.backlog.fresh) }

// OpenTasks lists the tasks whose locks, and whose states to read, must stay.
func (s *Scheduler) OpenTasks() wire.OpenTasks {
	open := wire.OpenTasks{Issued: s.issued, OldestRead: s.state.Seq}
	for _, t := range s.inFlight {
		open.Open = append(open.Open, t.number)
		open.OldestRead = min(open.OldestRead, t.minSeq)
	}
	return open
}

func (s *Scheduler) idOf(t *task) locks.TaskID {
	return locks.TaskID{Epoch: s.issued.Epoch, Number: t.number}
}

func (s *Scheduler) find(id locks.TaskID) int {
	return slices.IndexFunc(s.inFlight, func(t *task) bool { return s.idOf(t) == id })
}

// Judged follows each record. Whatever its task left pending goes back to be issued again.
func (s *Scheduler) Judged(record *certifier.Record, verdict certifier.Verdict) {
	s.cost.observe(record)
	if record.Kind == certifier.KindEdit && !verdict.Void {
		s.editTask = record.Task
	}
	if at := s.find(verdict.Task); at >= 0 {
		ended := s.inFlight[at]
		s.inFlight = slices.Delete(s.inFlight, at, at+1)
		s.lease = LeaseTicks
		s.adapt(ended, record, verdict)
		s.takeBack(ended, record, verdict)
	}
	if s.state.RoundStartSeq != s.roundStartSeq || s.state.Stage != s.stage {
		s.replan()
	}
}

func (s *Scheduler) takeBack(ended *task, record *certifier.Record, verdict certifier.Verdict) {
	if s.state.RoundStartSeq != s.roundStartSeq {
		return
	}
	s.backlog.blame(record.Losers, verdict.Aborts, s.state.Pending)
	s.backlog.giveBack(ended.vertices, s.state.Pending)
	tried := len(record.Vertices) + len(record.Losers)
	size, _ := s.cost.taskSize(s.spec.Settings.Batch)
	s.window.observe(tried, len(record.Losers)+len(verdict.Aborts), size)
}
