package simulator

import (
	"bytes"
	"context"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

// Append implements node.Env.
func (p *process) Append(record []byte, done func(error)) {
	w := p.world
	w.trace.addBytes(record)
	w.provoke()
	p.request(storingHops, func() error {
		w.storage.append(record)
		return nil
	}, done)
}

func (s *storage) append(record []byte) {
	s.records = append(s.records, record)
	for _, f := range s.followers {
		f.resume()
	}
	s.followers = s.followers[:0]
}

// Record implements node.Env.
func (p *process) Record(seq uint64, done func([]byte, error)) {
	fetch(p, func() ([]byte, error) { return p.world.storage.Record(context.Background(), seq) }, done)
}

// Trim implements node.Env.
func (p *process) Trim(through uint64) {
	s := &p.world.storage
	p.try(func() { s.trimmed = max(s.trimmed, min(through, uint64(len(s.records)))) })
}

// follower is one call of Follow.
type follower struct {
	*process
	next   uint64
	each   func(uint64, []byte)
	failed func(error)
}

// Follow implements node.Env.
func (p *process) Follow(from uint64, each func(uint64, []byte), failed func(error)) {
	(&follower{process: p, next: from, each: each, failed: failed}).resume()
}

func (f *follower) resume() {
	w := f.world
	delay := w.hop()
	if w.strikes(SlowFollow) {
		delay += w.outage()
	}
	w.clock.after(delay, f.process, f.deliver)
}

func (f *follower) deliver() {
	w := f.world
	s := &f.world.storage
	switch {
	case f.cutOff() || w.strikes(BrokenFollow):
		f.failed(errNoAnswer)
	case f.next <= s.trimmed:
		w.outcome.Faults[Overtaken]++
		f.failed(node.ErrTrimmed)
	case f.next > uint64(len(s.records)):
		s.followers = append(s.followers, f)
	default:
		f.next++
		f.each(f.next-1, bytes.Clone(s.records[f.next-2]))
		w.clock.after(0, f.process, f.deliver)
	}
}
