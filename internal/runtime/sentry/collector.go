package sentry

import (
	"time"

	"github.com/sanguine-graph/sanguine/internal/runtime/node"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
)

// TickInterval is how often a Collector or an Inbox wants its Tick.
const TickInterval = 100 * time.Millisecond

// Collector takes the sentries' findings at the address node.Monitors, each once and in its sentry's order.
type Collector struct {
	env    node.Env
	found  func([]wire.Finding)
	shards []stream
}

// stream is what has come from one sentry.
type stream struct {
	boot    int64
	next    uint64 // the number of the finding to take next
	aged    uint64 // next, as of the last tick
	oldest  uint64 // the sentry was last known to hold the findings from here on
	checked uint64
}

// NewCollector returns a collector for so many sentries.
func NewCollector(env node.Env, shards int, found func([]wire.Finding)) *Collector {
	return &Collector{env: env, found: found, shards: make([]stream, shards)}
}

// Receive takes a message, and reports whether it was a sentry's.
func (c *Collector) Receive(e wire.Envelope) (mine bool) {
	m, ok := e.Message.(*wire.Findings)
	if !ok || e.From.Role != node.Sentry || e.From.ID >= uint64(len(c.shards)) {
		return false
	}
	s := &c.shards[e.From.ID]
	if m.Boot < s.boot {
		return true
	}
	if m.Boot > s.boot {
		*s = stream{boot: m.Boot, checked: s.checked}
	}
	s.oldest, s.next = m.Oldest, max(s.next, m.Oldest)
	if m.First > s.next {
		return true // the sentry will send those between again
	}
	fresh := m.Items[min(s.next-m.First, uint64(len(m.Items))):]
	s.next, s.checked = s.next+uint64(len(fresh)), max(s.checked, m.Checked)
	if len(fresh) > 0 {
		c.found(fresh)
	}
	return true
}

// Tick notes the findings that came before the last tick. The wait leaves them
// with the sentry, for the next leader, while this one puts them in the journal.
func (c *Collector) Tick() {
	for shard := range c.shards {
		s := &c.shards[shard]
		if s.aged > s.oldest {
			c.send(address(shard), &wire.Noted{Boot: s.boot, Next: s.aged})
			s.oldest = s.aged
		}
		s.aged = s.next
	}
}

func (c *Collector) send(to node.Address, m wire.Message) {
	c.env.Send(to, wire.Envelope{From: node.Monitors, Message: m}.Encode())
}
