package detect

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/hashing"
)

// suspect is a chain that has a candidate for every term, and so needs a search.
type suspect struct {
	chains *hashing.Table[chain]
	key    uint64
	// waits holds the servers with an open candidate that may yet turn out to
	// overlap one of the others.
	waits uint64
}

// examineSuspects searches the chains that news from a server may have changed.
func (m *Monitor) examineSuspects(server int) {
	kept := m.suspects[:0]
	for _, s := range m.suspects {
		ch := s.chains.Get(s.key)
		if ch == nil || !ch.suspect {
			continue
		}
		if ch.changed || s.waits&(1<<server) != 0 {
			s.waits = m.examine(ch)
		}
		ch.changed = false
		ch.suspect = s.waits != 0
		if ch.suspect {
			kept = append(kept, s)
		}
	}
	m.suspects = kept
}

// examine reports a chain's new violations, and returns the servers to wait for.
func (m *Monitor) examine(ch *chain) (waits uint64) {
	o := m.arrange(ch)
	if ch.terms != allTerms(ch.newest.terms) {
		return 0
	}
	m.search.budget = sharedCuts
	reported := len(m.findings.Violations)
	// A cut not searched before holds a fresh candidate, and what overlaps it.
	for _, pin := range o.overlapping(o.fresh...) {
		m.memory.adopt(pin)
		if pin.reported {
			continue
		}
		if !m.explain(pin, o.overlapping(pin)) {
			from := o.earliest()
			m.unknown(Unknown{Server: int(pin.server), Reason: TooComplex, From: from, To: max(from, m.now), Predicate: pin.name})
			break
		}
	}
	if len(m.findings.Violations) > reported {
		for c := ch.newest; c != nil; c = c.older {
			m.memory.adopt(c)
		}
	}
	return o.refresh()
}

// explain reports a violating cut that holds pin, if near has one. It returns
// false if it gave up.
func (m *Monitor) explain(pin *candidate, near []*candidate) bool {
	if pin.method != exclusion {
		return m.searchAmong(pin, near)
	}
	// Views add up only if they let in the same task.
	var tried []uint64
	for _, rival := range near {
		if pin.reported || rival.term == pin.term || handedOver(pin, rival) || slices.Contains(tried, rival.write) {
			continue
		}
		tried = append(tried, rival.write)
		pair := slices.DeleteFunc(slices.Clone(near), func(c *candidate) bool {
			return c.identity() != pin.identity() && c.identity() != rival.identity()
		})
		if !m.searchAmong(pin, pair) {
			return false
		}
	}
	return true
}

func (m *Monitor) searchAmong(pin *candidate, near []*candidate) bool {
	cut, exhausted := m.search.run(m, pin, near)
	for _, c := range cut {
		c.reported = true
		m.memory.remember(c, m.now+int64(m.config.Linger))
	}
	if cut != nil {
		m.findings.Violations = append(m.findings.Violations, m.violation(pin, cut))
	}
	return !exhausted
}
