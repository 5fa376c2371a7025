package detect

import (
	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
)

// candidate is an interval in which a term held at a server.
type candidate struct {
	*description
	key          uint64     // of its chain
	write        uint64     // the task inside a lock, or a hash of the values
	start, end   *hvc.Clock // end is nil while it is open
	after        *horizon   // nil unless it is a lock's, and tasks were known to have ended
	older, newer *candidate // its chain
	next         *candidate // its feed's queue of ended candidates, or the spares

	server, term, need uint8

	reported bool
	fresh    bool // a cut that holds it may not have been searched yet
}

// chain lists the candidates held for one clause or lock.
type chain struct {
	newest  *candidate
	terms   uint64 // includes each term that has a candidate
	suspect bool   // listed in Monitor.suspects
	changed bool   // since it was last examined
}

func allTerms(terms int) uint64 { return 1<<terms - 1 }

func (m *Monitor) chains(d *description) *hashing.Table[chain] {
	if d == edgeDescription {
		return &m.edges
	}
	return &m.clauses
}

func (m *Monitor) open(f *feed, key uint64, term int, d *description, write uint64, views int) *candidate {
	c := m.spare
	if c == nil {
		c = new(candidate)
	}
	m.spare = c.next
	c.next = nil
	ch := m.chains(d).Put(key)
	c.description = d
	c.key = key
	c.write = write
	c.start = f.mark
	c.older = ch.newest
	c.server = uint8(f.server)
	c.term = uint8(term)
	c.need = uint8(views)
	c.fresh = true
	c.reported = m.memory.recognize(c, f.lost != "")
	if c.older != nil {
		c.older.newer = c
	}
	ch.newest = c
	// Most chains never have a candidate for every term, and so are never searched.
	ch.terms |= 1 << term
	if ch.terms == allTerms(d.terms) {
		if !ch.suspect {
			m.suspects = append(m.suspects, suspect{chains: m.chains(d), key: key})
		}
		ch.suspect = true
		ch.changed = true
	}
	return c
}

func (m *Monitor) close(f *feed, ch *chain, term int) {
	if ch == nil {
		return
	}
	for c := ch.newest; c != nil; c = c.older {
		if c.end == nil && int(c.server) == f.server && int(c.term) == term {
			m.end(f, c)
			return
		}
	}
}

func (m *Monitor) end(f *feed, c *candidate) {
	c.end = f.mark
	if f.firstEnded == nil {
		f.firstEnded = c
	} else {
		f.lastEnded.next = c
	}
	f.lastEnded = c
	m.ended++
}

// retire forgets the candidates that nothing yet to come can overlap. If too
// many remain, it forgets the oldest and says so.
func (m *Monitor) retire() {
	for i := range m.feeds {
		f := &m.feeds[i]
		var passed *hvc.Clock // many candidates share an end
		for f.firstEnded != nil && (f.firstEnded.end == passed || m.allPassed(f.server, *f.firstEnded.end)) {
			passed = f.firstEnded.end
			m.forgetOldest(f)
		}
	}
	if m.ended <= m.config.MaxCandidates {
		return
	}
	// Going well below the bound makes one long span, where going just below would make one each time.
	kept := m.config.MaxCandidates / 2
	for i := range m.feeds {
		f := &m.feeds[i]
		if f.firstEnded == nil {
			continue
		}
		span := Unknown{Server: f.server, Reason: Overloaded, From: m.now, To: m.now}
		for f.firstEnded != nil && m.ended > kept {
			span.From = min(span.From, (*f.firstEnded.start)[f.server])
			span.To = max(span.To, (*f.firstEnded.end)[f.server])
			m.forgetOldest(f)
		}
		m.unknown(span)
		if m.ended <= kept {
			return
		}
	}
}

// allPassed reports whether end precedes every server's mark. A later candidate starts after
// its server's mark, so it cannot overlap what ended then. A lost server is reported as Unknown instead.
func (m *Monitor) allPassed(server int, end hvc.Clock) bool {
	for i := range m.feeds {
		if f := &m.feeds[i]; f.lost == "" && !hvc.Precedes(server, end, i, *f.mark, m.config.Epsilon) {
			return false
		}
	}
	return true
}

func (m *Monitor) forgetOldest(f *feed) {
	c := f.firstEnded
	f.firstEnded = c.next
	if c.next == nil {
		f.lastEnded = nil
	}
	if c.older != nil {
		c.older.newer = c.newer
	}
	switch {
	case c.newer != nil:
		c.newer.older = c.older
	case c.older != nil:
		m.chains(c.description).Get(c.key).newest = c.older
	default:
		m.chains(c.description).Remove(c.key)
	}
	*c = candidate{next: m.spare}
	m.spare = c
	m.ended--
}

// interval is as much of c as is known.
func (m *Monitor) interval(c *candidate) hvc.Interval {
	end := c.end
	if end == nil {
		end = m.feeds[c.server].mark
	}
	return hvc.Interval{Server: int(c.server), Start: *c.start, End: *end}
}
