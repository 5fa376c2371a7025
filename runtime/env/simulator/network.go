package simulator

import (
	"bytes"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

// hop draws the time of one way across the network.
func (w *world) hop() time.Duration {
	delay := w.Latency/2 + w.upTo(w.Latency)
	if w.strikes(Delay) {
		delay += w.spell()
	}
	return delay
}

// Listen implements node.Env.
func (p *process) Listen(receive func([]byte)) { p.receive = receive }

// Send implements node.Env. Without faults a sender's messages stay in order, as on its connection to NATS.
func (p *process) Send(to node.Address, payload []byte) {
	w := p.world
	w.trace.addBytes(payload)
	for _, receiver := range w.listeners[to] {
		if receiver.apart != p.seat.apart || w.strikes(Loss) {
			continue
		}
		if w.strikes(Duplication) {
			receiver.deliver(w.spell(), to, payload)
		}
		if w.strikes(Reordering) {
			receiver.deliver(w.spell(), to, payload)
			continue
		}
		p.lastSent = max(p.lastSent, w.clock.now+w.hop())
		receiver.deliver(p.lastSent-w.clock.now, to, payload)
	}
}

// deliver hands a message to whichever process has the address when it arrives.
func (s *seat) deliver(delay time.Duration, to node.Address, payload []byte) {
	s.world.clock.after(delay, nil, func() {
		if p := s.process; p != nil && s.address == to {
			p.run(func() { p.receive(bytes.Clone(payload)) })
		}
	})
}
