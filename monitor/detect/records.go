package detect

import (
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// apply reads a run's records, and reports whether they were well formed.
func (m *Monitor) apply(f *feed, run []byte) bool {
	r := codec.NewReader(run)
	// What the run has said so far, of the records that follow.
	var (
		task    uint64
		views   int
		ended   *horizon
		stamped bool
	)
	for r.More() {
		switch kind := r.Uint(); {
		case kind == taskRecord:
			task = r.Uint()
			views = readBelow(r, predicate.MaxViews+1)
		case kind == endedRecord:
			ended = readHorizon(r)
		case kind == stampRecord:
			m.applyStamp(f, r)
			stamped = true
		case !stamped:
			return false
		case kind == edgeOpenRecord && views > 0:
			key, side := edgeOf(readKey(r))
			if r.Err() == nil {
				c := m.open(f, key, int(side), edgeDescription, task, views)
				c.after = ended
			}
		case kind == edgeCloseRecord:
			key, side := edgeOf(readKey(r))
			m.close(f, m.edges.Get(key), int(side))
		case kind == openRecord:
			m.applyOpen(f, r)
		case kind == closeRecord:
			m.close(f, m.clauses.Get(readKey(r)), readBelow(r, predicate.MaxConditions))
		default:
			return false
		}
	}
	return r.Err() == nil
}

func (m *Monitor) applyStamp(f *feed, r *codec.Reader) {
	clock := readClock(r, m.config.Servers)
	if r.Err() != nil {
		return
	}
	// The search needs clocks that only grow, even across a restart.
	clock = clock.Merge(*f.mark)
	clock[f.server] = max(clock[f.server], f.time()+1)
	f.mark = &clock
}

func (m *Monitor) applyOpen(f *feed, r *codec.Reader) {
	key := readKey(r)
	term := readBelow(r, predicate.MaxConditions)
	encoded := r.Unread()
	d := readDescription(r)
	r.Require(term < d.terms)
	if r.Err() != nil {
		return
	}
	// A write must be named alike by every replica: a lock's by its task, and any other by its values.
	write := d.values[0].Origin
	if d.method != exclusion {
		write = hash(encoded[:len(encoded)-len(r.Unread())])
	}
	c := m.open(f, key, term, d, write, d.views)
	if d.rivalEnded > 0 {
		c.after = &horizon{through: d.rivalEnded}
	}
}
