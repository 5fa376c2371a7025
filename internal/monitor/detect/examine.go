package detect

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/internal/monitor/hvc"
	"github.com/sanguine-graph/sanguine/internal/monitor/predicate"
)

// suspect is a chain that has a candidate for every term, and so needs a search.
type suspect struct {
	chains *table[chain]
	key    uint64
	// waits holds the servers with an open candidate that may yet turn out to
	// overlap one of the others.
	waits uint64
}

// examineSuspects searches the chains that news from a server may have changed.
func (m *Monitor) examineSuspects(server int) {
	kept := m.suspects[:0]
	for _, s := range m.suspects {
		ch := s.chains.get(s.key)
		if ch == nil || !ch.suspect {
			continue
		}
		if ch.changed || s.waits&(1<<server) != 0 {
			s.waits = m.examine(ch)
		}
		if ch.suspect, ch.changed = s.waits != 0, false; ch.suspect {
			kept = append(kept, s)
		}
	}
	m.suspects = kept
}

// examine reports a chain's new violations, and returns the servers to wait for.
func (m *Monitor) examine(ch *chain) (waits uint64) {
	var all, fresh []*candidate
	var openServers uint64
	ch.terms = 0
	for c := ch.newest; c != nil; c = c.older {
		all, ch.terms = append(all, c), ch.terms|1<<c.term
		if c.fresh {
			fresh = append(fresh, c)
		}
		openServers |= bit(c.end == nil) << c.server
	}
	if ch.terms != allTerms(ch.newest.terms) {
		return 0
	}
	slices.Reverse(all)
	// A cut not searched before holds a fresh candidate, and what overlaps it.
	near := m.overlapping(all, fresh...)
	for _, pin := range near {
		if !pin.reported {
			m.explain(pin, m.overlapping(near, pin), all)
		}
	}
	for _, c := range fresh {
		c.fresh = false
		for i := range m.feeds {
			if openServers&(1<<i) != 0 && hvc.Precedes(i, *m.feeds[i].mark, int(c.server), *c.start, m.config.Epsilon) {
				c.fresh, waits = true, waits|1<<i
			}
		}
	}
	return waits
}

// overlapping returns the candidates that are concurrent with any of others.
func (m *Monitor) overlapping(candidates []*candidate, others ...*candidate) []*candidate {
	var found []*candidate
	for _, c := range candidates {
		interval := m.interval(c)
		if slices.ContainsFunc(others, func(o *candidate) bool { return interval.Concurrent(m.interval(o), m.config.Epsilon) }) {
			found = append(found, c)
		}
	}
	return found
}

// explain reports a violating cut that holds pin, if near has one.
func (m *Monitor) explain(pin *candidate, near, all []*candidate) {
	if pin.method != exclusion {
		m.searchAmong(pin, near, all)
		return
	}
	// Views add up only if they let in the same task.
	var tried []uint64
	for _, rival := range near {
		if pin.reported || rival.term == pin.term || slices.Contains(tried, rival.write) {
			continue
		}
		tried = append(tried, rival.write)
		m.searchAmong(pin, slices.DeleteFunc(slices.Clone(near), func(c *candidate) bool {
			return c.identity() != pin.identity() && c.identity() != rival.identity()
		}), all)
	}
}

func (m *Monitor) searchAmong(pin *candidate, near, all []*candidate) {
	cut, exhausted := m.search.run(m, pin, near)
	if exhausted {
		from := (*pin.start)[pin.server]
		m.unknown(Unknown{Server: int(pin.server), Reason: TooComplex, From: from, To: max(from, m.now), Predicate: pin.name})
		pin.reported = true
	}
	if cut == nil {
		return
	}
	for _, c := range all {
		if slices.ContainsFunc(cut, func(w *candidate) bool { return w.term == c.term && w.write == c.write }) {
			c.reported = true
			m.memory.remember(c, m.now+int64(m.config.Linger))
		}
	}
	m.report.Violations = append(m.report.Violations, m.violation(pin, cut))
}

func (m *Monitor) violation(pin *candidate, cut []*candidate) Violation {
	v := Violation{Predicate: pin.name, Clause: pin.clause, Detected: m.now}
	var lock predicate.Lock
	if pin.description == edgeDescription {
		v.Edge = &Edge{A: uint32(pin.key >> 32), B: uint32(pin.key)}
		lock = predicate.Lock{A: strconv.FormatUint(uint64(v.Edge.A), 10), B: strconv.FormatUint(uint64(v.Edge.B), 10)}
		v.Predicate = lock.Name()
	} else if pin.method == exclusion {
		lock, _, _ = predicate.ParseLockVariable(pin.values[0].Name)
		v.Lock = &lock
	}
	slices.SortStableFunc(cut, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(a.term, b.term), cmp.Compare((*a.start)[a.server], (*b.start)[b.server]))
	})
	var views [predicate.MaxConditions]uint8
	for _, c := range cut {
		w := Witness{Interval: m.interval(c), Open: c.end == nil, Term: int(c.term), Values: slices.Clone(c.values)}
		w.Start, w.End = slices.Clone(w.Start), slices.Clone(w.End)
		if v.Edge != nil {
			flag := predicate.Variable{Name: lock.Key(predicate.Role(c.term))}
			w.Values = []Value{{Variable: flag, Text: "true", Origin: c.write}}
		}
		if c.method == exclusion {
			v.Tasks[c.term] = c.write
		}
		if views[c.term]++; views[c.term] <= c.need {
			v.Began = max(v.Began, w.Start[w.Server])
		}
		v.Cut = append(v.Cut, w)
	}
	return v
}
