package detect

import "github.com/sanguine-graph/sanguine/internal/hashing"

// memory recalls the writes that were reported, so that another replica's copy
// of one is not news.
type memory struct {
	writes hashing.Table[recollection]
	queue  []expiry // in order of time
}

type recollection struct {
	servers uint64 // those that have shown the write
	expires int64
}

type expiry struct {
	identity uint64
	at       int64
}

// identity is the same for each replica's copy of a candidate.
func (c *candidate) identity() uint64 {
	return max(1, hashing.Mix(hashing.Mix(c.key)+uint64(c.term))^c.write)
}

// remember records that c's write was reported.
func (m *memory) remember(c *candidate, expires int64) {
	r := m.writes.Put(c.identity())
	r.servers |= 1 << c.server
	if r.expires != expires {
		r.expires = expires
		m.queue = append(m.queue, expiry{c.identity(), expires})
	}
}

// recognize reports whether a new candidate is a copy of a reported one. One
// that returns to the same server is a new event, unless a baseline repeats it.
func (m *memory) recognize(c *candidate, baseline bool) bool {
	if m.writes.Len() == 0 {
		return false
	}
	r := m.writes.Get(c.identity())
	if r == nil {
		return false
	}
	if r.servers&(1<<c.server) != 0 && !baseline {
		m.writes.Remove(c.identity())
		return false
	}
	r.servers |= 1 << c.server
	return true
}

// adopt marks a candidate already held as reported, if another server's copy was.
func (m *memory) adopt(c *candidate) {
	if r := m.writes.Get(c.identity()); !c.reported && r != nil && r.servers&(1<<c.server) == 0 {
		r.servers |= 1 << c.server
		c.reported = true
	}
}

func (m *memory) expire(now int64) {
	for ; len(m.queue) > 0 && m.queue[0].at <= now; m.queue = m.queue[1:] {
		if r := m.writes.Get(m.queue[0].identity); r != nil && r.expires <= now {
			m.writes.Remove(m.queue[0].identity)
		}
	}
}

func (m *memory) shrink() {
	m.writes.Shrink()
	m.queue = append([]expiry(nil), m.queue...)
}
