package leader

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader/scheduler"
)

const (
	// maxUntold is how many settlements may wait for Config.Settled before changes wait too.
	maxUntold = 64
	// maxQuestions may wait. Past that the oldest is dropped, and its client asks again.
	maxQuestions = 1024
)

// live is what a leader keeps for a job that takes changes.
type live struct {
	untold    []*job.Settled // the first is being told
	questions []question
	endedAt   uint64 // the job's last snapshot from before its first change, if it was woken from that
}

// question is a client's GetValues.
type question struct {
	*wire.GetValues
	from    node.Address
	request uint64
	task    locks.TaskID // that has it
}

// tell passes a settlement on. A standby does too, since it cannot know how far the leader came.
func (l *Leader) tell(record *certifier.Record) {
	if l.Settled == nil {
		return
	}
	settled, err := job.SettledOf(l.Spec, l.state, record)
	if err != nil {
		l.Log.Warn().Err(err).Uint64("seq", settled.Seq).Msg("a settlement is malformed")
	}
	l.live.untold = append(l.live.untold, settled)
	if len(l.live.untold) == 1 {
		l.tellNext()
	}
}

func (l *Leader) tellNext() {
	l.Settled(l.live.untold[0], func(err error) {
		if err != nil {
			l.watch.noteWait(err)
			l.env.After(scheduler.TickInterval, l.tellNext)
			return
		}
		l.live.untold = slices.Delete(l.live.untold, 0, 1)
		if len(l.live.untold) > 0 {
			l.tellNext()
		}
		if l.scheduler == nil {
			return
		}
		l.advance()
		if l.resting() {
			l.OnStatus(l.status())
		}
	})
}

// toldThrough reports whether every settlement up to a journal record has been passed on.
func (l *Leader) toldThrough(seq uint64) bool {
	return len(l.live.untold) == 0 || l.live.untold[0].Seq > seq
}

// resting reports whether a live job has nothing to do. Only its leader knows that it has seen the whole journal.
func (l *Leader) resting() bool {
	return l.Live && l.scheduler != nil && l.state.Finished() && len(l.live.untold) == 0 && l.stands()
}

// stands reports whether no violation can still undo a job that is done.
func (l *Leader) stands() bool {
	return !l.urgent() || l.state.Changes.Unsettled == nil && l.state.Changes.Taken > 0 || l.checked()
}

// checkedThrough returns the record at which the job last ended or settled, which it does only once it has been checked.
func (l *Leader) checkedThrough() uint64 { return max(l.live.endedAt, l.state.Changes.SettledSeq) }

// gate implements scheduler.Gate.
type gate struct{ *Leader }

func (g gate) MaySettle() bool {
	wanted := !g.state.Finished() || len(g.live.questions) > 0
	return wanted && !g.snapshots.sealed && g.stands()
}

func (g gate) MayEdit() bool { return len(g.live.untold) < maxUntold }

func (g gate) NamesToRead(task locks.TaskID) (names []string) {
	for i := range g.live.questions {
		if q := &g.live.questions[i]; q.After <= g.state.Seq && g.state.Changes.SettledUpTo(q.After) {
			q.task = task
			names = append(names, q.Names...)
		}
	}
	return names
}

func (l *Leader) takeQuestion(e wire.Envelope, asked *wire.GetValues) {
	q := question{GetValues: asked, from: e.From, request: e.Request}
	repeats := func(other question) bool { return other.from == q.from && other.request == q.request }
	switch {
	case !l.Live || slices.ContainsFunc(l.live.questions, repeats):
		return
	case len(asked.Names) == 0:
		l.answer(q, &wire.Values{})
		return
	case len(l.live.questions) == maxQuestions:
		l.dropQuestion()
	}
	l.live.questions = append(l.live.questions, q)
	if l.scheduler != nil {
		l.advance()
	}
}

// dropQuestion also voids the answer that is on its way, whose values are told apart by their order alone.
func (l *Leader) dropQuestion() {
	l.live.questions = slices.Delete(l.live.questions, 0, 1)
	for i := range l.live.questions {
		l.live.questions[i].task = locks.TaskID{}
	}
}

// takeValues shares a read task's values out among its questions. A standby only forgets those that were answered.
func (l *Leader) takeValues(read *wire.Values) {
	if l.scheduler == nil {
		l.live.questions = nil
		return
	}
	values := read.Values
	l.live.questions = slices.DeleteFunc(l.live.questions, func(q question) bool {
		if q.task != read.Task || len(values) < len(q.Names) {
			return false
		}
		l.answer(q, &wire.Values{Seq: read.Seq, Values: values[:len(q.Names)]})
		values = values[len(q.Names):]
		return true
	})
	l.scheduler.Answered(read.Task)
	l.advance()
}

func (l *Leader) answer(q question, values *wire.Values) {
	l.env.Send(q.from, wire.Envelope{From: node.Leaders, Request: q.request, Message: values}.Encode())
}
