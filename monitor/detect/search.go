package detect

import (
	"math/bits"

	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// With replicas to choose from, the problem is NP-complete in the number of
// servers. So the searches of one chain, after one batch, share a budget of cuts.
const (
	sharedCuts    = 100_000
	cutsPerSearch = 2 * predicate.MaxConditions // added by each
)

// search looks for a consistent cut that holds one pinned candidate and
// violates its clause.
//
// The paper's algorithms assume that each term lives on one server. Then a
// false term makes that server's state forbidden: no violation lies ahead
// unless it advances. A replicated term could come true on any of its replicas,
// so the search tries each in turn, and under that choice runs the paper's
// algorithm. Neither algorithm passes a violating cut that fits the choice, so
// nothing is missed. Without replicas it never branches.
type search struct {
	lattice
	pin         *candidate
	first, last int32 // the states that lie within pin
	need        [predicate.MaxConditions]int
	visited     map[uint64]struct{}
	budget      int
}

// run returns the candidates in a violating cut, or nil. Exhausted says that it
// gave up.
func (s *search) run(m *Monitor, pin *candidate, candidates []*candidate) (witnesses []*candidate, exhausted bool) {
	var terms uint64
	for _, c := range candidates {
		terms |= 1 << c.term
		s.need[c.term] = int(c.need)
	}
	if terms != allTerms(pin.terms) {
		return nil, false
	}
	s.build(m, candidates)
	s.pin = pin
	s.visited = nil
	s.budget += cutsPerSearch
	s.first, s.last = s.states(m.interval(pin))
	if s.first > s.last || !s.enoughServers() {
		return nil, false
	}
	var c cut
	if !s.advance(&c, int(pin.server), s.first) || !s.explore(&c) {
		return nil, s.budget == 0
	}
	for _, w := range candidates {
		if first, last := s.states(m.interval(w)); first <= c[w.server] && c[w.server] <= last {
			witnesses = append(witnesses, w)
		}
	}
	return witnesses, false
}

// enoughServers is a quick test that a violation could fit in one state per
// server. A term that never holds with more than k-1 others takes up at least
// 1/k of a server. It spares the search when terms are seldom true.
func (s *search) enoughServers() bool {
	var company [predicate.MaxConditions]int
	for _, h := range s.histories {
		for _, terms := range h.holds {
			for rest := terms; rest != 0; rest &= rest - 1 {
				term := bits.TrailingZeros64(rest)
				company[term] = max(company[term], bits.OnesCount64(terms))
			}
		}
	}
	const whole = 1 << 20 // shares round down, so no violation is ruled out
	taken := 0
	for term := range s.pin.terms {
		taken += s.need[term] * whole / max(1, company[term])
	}
	return taken <= len(s.histories)*whole
}

// explore advances the consistent cut c to a violating one, if there is one.
func (s *search) explore(c *cut) bool {
	term := s.scarcestFalseTerm(c)
	if term < 0 {
		return true
	}
	if !s.visit(c) {
		return false
	}
	for server := range s.histories {
		if state := s.nextHolding(c, server, term); state >= 0 {
			if next := *c; s.advance(&next, server, state) && s.explore(&next) {
				*c = next
				return true
			}
		}
	}
	return false
}

// visit reports whether c is new, and within the budget.
func (s *search) visit(c *cut) bool {
	var key uint64
	for _, state := range c[:len(s.histories)] {
		key = hashing.Mix(key + uint64(state) + 1)
	}
	if _, seen := s.visited[key]; seen || s.budget == 0 {
		return false
	}
	if s.visited == nil {
		s.visited = map[uint64]struct{}{}
	}
	s.visited[key] = struct{}{}
	s.budget--
	return true
}

func (s *search) holds(c *cut, term int) bool {
	views := 0
	for server, h := range s.histories {
		views += int(h.holds[c[server]] >> term & 1)
	}
	return views >= s.need[term]
}

func (s *search) violates(c *cut) bool {
	for term := range s.pin.terms {
		if !s.holds(c, term) {
			return false
		}
	}
	return c[s.pin.server] >= s.first
}

// scarcestFalseTerm returns the false term that the fewest servers could still
// make true, to branch least, or -1 if all hold.
func (s *search) scarcestFalseTerm(c *cut) int {
	scarcest := -1
	fewest := MaxServers + 1
	for term := range s.pin.terms {
		if s.holds(c, term) {
			continue
		}
		choices := 0
		for server := range s.histories {
			choices += int(bit(s.nextHolding(c, server, term) >= 0))
		}
		if choices < fewest {
			scarcest = term
			fewest = choices
		}
	}
	return scarcest
}

// advance takes c to the least consistent cut in which server has reached
// state, or to a violation on the way. It fails if that leaves the pin behind.
func (s *search) advance(c *cut, server int, state int32) bool {
	if s.pin.method == linear {
		return s.advanceForbidden(c, server, state)
	}
	return s.advanceEligible(c, server, state)
}

// advanceForbidden is the step of Algorithm 1: jump over the forbidden states,
// then make the cut consistent again.
func (s *search) advanceForbidden(c *cut, server int, state int32) bool {
	c[server] = state
	// The order is transitive, so whatever the others pass also precedes state.
	for other := s.blocker(c, server, state); other >= 0; other = s.blocker(c, server, state) {
		c[other]++
	}
	return c[s.pin.server] <= s.last
}

// advanceEligible is the step of Algorithm 2: advance one eligible state at a
// time, so that every cut on the way is consistent, and test each. The states
// that server waits for are semi-forbidden, and one of them is always eligible.
func (s *search) advanceEligible(c *cut, server int, state int32) bool {
	for c[server] < state && !s.violates(c) {
		eligible := server
		for other := server; other >= 0; other = s.blocker(c, other, c[other]+1) {
			eligible = other
		}
		c[eligible]++
		if c[s.pin.server] > s.last {
			return false
		}
	}
	return true
}
