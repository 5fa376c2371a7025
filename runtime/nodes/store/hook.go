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
	idleFlush  = 250 * time.Millisecond // shows the predicate monitors that a quiet replica lives
	maxSkipped = 16                     // spans; past this the oldest two become one
)

// hook joins a replica to its detector, and the detector to the predicate monitors. It never
// makes a request wait. On a store that is not monitored it is nil, and does nothing.
type hook struct {
	env      node.Env
	spec     *job.Spec
	self     node.Address
	detector *detect.Detector

	entered []lockHolder
	shown   shownVertices

	applied  uint64
	skipped  []wire.Span
	progress wire.Progress // as of the last flush
	flushDue bool
	awaited  uint64 // the record on reaching which to flush at once, or zero
}

func newHook(env node.Env, spec *job.Spec, self node.Address) *hook {
	if !Monitored(spec) {
		return nil
	}
	detector, err := detect.NewDetector(Monitoring(spec), int(self.ID), uint64(max(1, env.Now().UnixNano())))
	if err != nil {
		return nil // the predicate monitors find this server silent, and say so
	}
	h := &hook{env: env, spec: spec, self: self, detector: detector}
	h.watchVertices()
	node.Every(env, Paced(spec, idleFlush), h.flush)
	return h
}

func (h *hook) now() int64 { return h.env.Now().UnixNano() }

// hear advances the clock on a request.
func (h *hook) hear(carried hvc.Clock) {
	if h != nil && len(carried) > 0 {
		h.detector.Get(h.now(), carried)
	}
}

// clock returns the stamp for a message, which is valid until the next call.
func (h *hook) clock() hvc.Clock {
	if h == nil {
		return nil
	}
	return h.detector.Clock()
}

// flushSoon gathers the writes of a short while into one batch per predicate monitor.
func (h *hook) flushSoon() {
	if h.flushDue {
		return
	}
	h.flushDue = true
	h.env.After(Gathered(h.spec, flushDelay), func() {
		h.flushDue = false
		h.flush()
	})
}

func (h *hook) flush() {
	batches := h.detector.Flush(h.now())
	h.progress = wire.Progress{Time: h.detector.Clock()[h.self.ID], Applied: h.applied, Skipped: slices.Clone(h.skipped)}
	h.send(batches)
}

func (h *hook) send(batches []detect.Batch) {
	for _, batch := range batches {
		m := &wire.Candidates{Batch: batch.Data, Progress: h.progress}
		h.env.Send(node.Address{Role: node.Monitor, ID: uint64(batch.Shard)}, wire.Envelope{From: h.self, Message: m}.Encode())
	}
}

// takeReceipt reports whether the receipt was well formed.
func (h *hook) takeReceipt(m *wire.Receipt) bool {
	if h == nil {
		return false
	}
	again, err := h.detector.Acknowledge(h.now(), m.Ack)
	h.send(again)
	return err == nil
}

func (h *hook) settle(seq uint64) {
	if h == nil {
		return
	}
	h.awaited = seq
	if h.spec.Cells == 0 {
		h.reach(seq) // without a graph there is no journal, and seq only numbers the request
	} else {
		h.reach(h.applied)
	}
}

// reach records that the detector has been shown the journal through a record.
func (h *hook) reach(applied uint64) {
	if h == nil {
		return
	}
	h.applied = max(h.applied, applied)
	if h.awaited != 0 && h.applied >= h.awaited {
		h.awaited = 0
		h.flush()
	}
}

func (h *hook) skip(span wire.Span) {
	h.skipped = append(h.skipped, span)
	if len(h.skipped) > maxSkipped {
		h.skipped[1].First = h.skipped[0].First
		h.skipped = h.skipped[1:]
	}
}
