package kv

import (
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/monitor"
)

const maxReports = 1 << 14

// reporter takes the predicate monitors' findings to the user's channel. It belongs to the control node's thread.
type reporter struct {
	reports   chan Report // with one place more than maxReports, for the news that it is full
	env       node.Env
	collector *monitor.Collector
	dropped   *Unknown // the span of the reports that had no room, while there is none

	settled uint64 // how many calls of settle have been answered
	waiting []func(struct{})
}

func newReporter() *reporter { return &reporter{reports: make(chan Report, maxReports+1)} }

func (r *reporter) start(env node.Env, spec *job.Spec) {
	r.env = env
	r.collector = monitor.NewCollector(env, spec, r.take)
	node.Every(env, monitor.TickInterval, func() {
		r.collector.Tick()
		r.endDropping()
		r.answer()
	})
}

func (r *reporter) close() { close(r.reports) }

func (r *reporter) receive(e wire.Envelope) (mine bool) {
	mine = r.collector.Receive(e)
	if mine {
		r.answer()
	}
	return mine
}

func (r *reporter) take(findings []wire.Finding) {
	for _, f := range findings {
		report := reportOf(f)
		r.endDropping()
		// Only this thread sends, so a send to a channel that has room cannot block.
		switch {
		case len(r.reports) < maxReports && r.dropped == nil:
			r.reports <- report
		case report.Unknown != nil:
			r.drop(report.Unknown.From)
		default:
			r.drop(report.Violation.Began)
		}
	}
}

func (r *reporter) drop(from time.Time) {
	if r.dropped == nil {
		r.dropped = &Unknown{Reason: "reports came faster than they were read", From: from}
		r.reports <- Report{Unknown: &Unknown{Reason: r.dropped.Reason, From: from, To: r.env.Now(), Ongoing: true}}
	}
	r.dropped.To = r.env.Now()
	if from.Before(r.dropped.From) {
		r.dropped.From = from
	}
}

func (r *reporter) endDropping() {
	if r.dropped != nil && len(r.reports) < maxReports {
		r.reports <- Report{Unknown: r.dropped}
		r.dropped = nil
	}
}

func (r *reporter) settle(done func(struct{})) {
	r.waiting = append(r.waiting, done)
	r.answer()
}

// answer wakes the callers of settle in turn, so that each has a flush that began after its call.
func (r *reporter) answer() {
	for len(r.waiting) > 0 && r.collector.Settled(r.settled+1) {
		done := r.waiting[0]
		r.waiting = r.waiting[1:]
		r.settled++
		done(struct{}{})
	}
}
