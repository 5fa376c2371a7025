package store

import (
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	flushDelay = 10 * time.Millisecond  // after a write; most of the time to detect
	idleFlush  = 250 * time.Millisecond // shows the sentries that a quiet replica lives
	maxSkipped = 16                     // spans; past this the oldest two become one
)

// probe joins a replica to its detector, and the detector to the sentries. It never
// makes a request wait. On a store that is not monitored it is nil, and does nothing.
type probe struct {
	env      node.Env
	spec     *job.Spec
	self     node.Address
	detector *detect.Detector

	entered []entrant
	shown   shownVertices

	applied  uint64
	skipped  []wire.Span
	progress wire.Progress // as of the last flush
	flushDue bool
	awaited  uint64 // the record on reaching which to flush at once, or zero
}

func newProbe(env node.Env, spec *job.Spec, self node.Address) *probe {
	if !Monitored(spec) {
		return nil
	}
	detector, err := detect.NewDetector(Monitoring(spec), int(self.ID), uint64(max(1, env.Now().UnixNano())))
	if err != nil {
		return nil // the sentries find this server silent, and say so
	}
	p := &probe{env: env, spec: spec, self: self, detector: detector}
	p.watchVertices()
	node.Every(env, Paced(spec, idleFlush), p.flush)
	return p
}

func (p *probe) now() int64 { return p.env.Now().UnixNano() }

// hear advances the clock on a request.
func (p *probe) hear(carried hvc.Clock) {
	if p != nil && len(carried) > 0 {
		p.detector.Get(p.now(), carried)
	}
}

// clock returns the stamp for a message, which is valid until the next call.
func (p *probe) clock() hvc.Clock {
	if p == nil {
		return nil
	}
	return p.detector.Clock()
}

// flushSoon gathers the writes of a short while into one batch per sentry.
func (p *probe) flushSoon() {
	if p.flushDue {
		return
	}
	p.flushDue = true
	p.env.After(Gathered(p.spec, flushDelay), func() {
		p.flushDue = false
		p.flush()
	})
}

func (p *probe) flush() {
	batches := p.detector.Flush(p.now())
	p.progress = wire.Progress{Time: p.detector.Clock()[p.self.ID], Applied: p.applied, Skipped: slices.Clone(p.skipped)}
	p.send(batches)
}

func (p *probe) send(batches []detect.Batch) {
	for _, batch := range batches {
		m := &wire.Candidates{Batch: batch.Data, Progress: p.progress}
		p.env.Send(node.Address{Role: node.Monitor, ID: uint64(batch.Shard)}, wire.Envelope{From: p.self, Message: m}.Encode())
	}
}

// takeReceipt reports whether the receipt was well formed.
func (p *probe) takeReceipt(m *wire.Receipt) bool {
	if p == nil {
		return false
	}
	again, err := p.detector.Acknowledge(p.now(), m.Ack)
	p.send(again)
	return err == nil
}

func (p *probe) settle(seq uint64) {
	if p == nil {
		return
	}
	if p.awaited = seq; p.spec.Slots == 0 {
		p.reach(seq) // without a graph there is no journal, and seq only numbers the request
	} else {
		p.reach(p.applied)
	}
}

// reach records that the detector has been shown the journal through a record.
func (p *probe) reach(applied uint64) {
	if p == nil {
		return
	}
	if p.applied = max(p.applied, applied); p.awaited != 0 && p.applied >= p.awaited {
		p.awaited = 0
		p.flush()
	}
}

func (p *probe) skip(span wire.Span) {
	if p.skipped = append(p.skipped, span); len(p.skipped) > maxSkipped {
		p.skipped[1].First = p.skipped[0].First
		p.skipped = p.skipped[1:]
	}
}
