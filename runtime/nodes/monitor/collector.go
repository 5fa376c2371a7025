package monitor

import (
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// TickInterval is how often a Collector or an Inbox wants its Tick.
const TickInterval = 100 * time.Millisecond

const (
	// patienceTicks is how long a shard is waited for: longer than a monitor waits for a replica.
	patienceTicks = 70

	silentMonitor detect.Reason = "a monitor was silent"
)

// Collector takes the monitors' findings at the address node.Leaders, each once and in its monitor's order.
type Collector struct {
	// Journaled leaves each finding with its monitor until Mark says that it is safe.
	// Without it, a finding is taken for safe one tick after it came.
	Journaled bool

	env     node.Env
	found   func([]wire.Finding)
	shards  []stream
	awaited uint64
}

// stream is what has come from one monitor.
type stream struct {
	boot    int64
	next    uint64 // the number of the finding to take next
	safe    uint64 // the findings before this one are safe
	oldest  uint64 // the monitor was last known to hold the findings from here on
	checked uint64
	waited  int // ticks behind the awaited record, since checked last moved
}

// NewCollector returns the collector for a job's monitors, if it has any.
func NewCollector(env node.Env, spec *job.Spec, found func([]wire.Finding)) *Collector {
	c := &Collector{env: env, found: found}
	if store.Monitored(spec) {
		c.shards = make([]stream, spec.Settings.Servers)
	}
	return c
}

// Receive takes a message, and reports whether it was a monitor's.
func (c *Collector) Receive(e wire.Envelope) (mine bool) {
	m, ok := e.Message.(*wire.Findings)
	if !ok || e.From.Role != node.Monitor || e.From.ID >= uint64(len(c.shards)) {
		return false
	}
	s := &c.shards[e.From.ID]
	if m.Boot < s.boot {
		return true
	}
	if m.Boot > s.boot {
		*s = stream{boot: m.Boot, checked: s.checked}
	}
	s.oldest = m.Oldest
	s.next = max(s.next, m.Oldest)
	if m.First > s.next {
		return true // the monitor will send those between again
	}
	fresh := m.Items[min(s.next-m.First, uint64(len(m.Items))):]
	s.next += uint64(len(fresh))
	if m.Checked > s.checked {
		s.checked = m.Checked
		s.waited = 0
	}
	if len(fresh) > 0 {
		c.found(fresh)
	}
	return true
}

// Mark returns a function to call once all the findings so far are safe, as in the
// journal. Until then the monitors keep them, and would give them to the next leader.
func (c *Collector) Mark() (safe func()) {
	marked := slices.Clone(c.shards)
	return func() {
		for shard, then := range marked {
			if s := &c.shards[shard]; s.boot == then.boot {
				s.safe = max(s.safe, then.next)
			}
		}
	}
}

// Tick notes the findings that are safe, and repeats what may have been lost.
func (c *Collector) Tick() {
	behind := false
	for shard := range c.shards {
		s := &c.shards[shard]
		if s.safe > s.oldest {
			c.send(address(shard), &wire.Noted{Boot: s.boot, Next: s.safe})
			s.oldest = s.safe
		}
		if !c.Journaled {
			s.safe = s.next
		}
		if s.checked >= c.awaited {
			continue
		}
		behind = true
		s.waited++
		if s.waited == patienceTicks {
			c.found([]wire.Finding{{Unknown: &detect.Unknown{Server: shard, Reason: silentMonitor, From: s.boot, To: c.env.Now().UnixNano()}}})
		}
	}
	if behind {
		c.ask()
	}
}

// Settled reports whether every shard has delivered all it will find up to journal
// record seq. A shard that stays silent is given up on, with an unknown span.
func (c *Collector) Settled(seq uint64) bool {
	settled := true
	for _, s := range c.shards {
		settled = settled && (s.checked >= seq || s.waited >= patienceTicks)
	}
	if !settled && seq > c.awaited {
		c.awaited = seq
		c.ask()
	}
	return settled
}

func (c *Collector) ask() {
	for server := range c.shards {
		c.send(address(server), &wire.Settle{Seq: c.awaited})
		c.send(node.Address{Role: node.Replica, ID: uint64(server)}, &wire.Settle{Seq: c.awaited})
	}
}

func (c *Collector) send(to node.Address, m wire.Message) {
	c.env.Send(to, wire.Envelope{From: node.Leaders, Message: m}.Encode())
}
