package detect

import (
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

const (
	// maxRunBytes stops a run that never ends from taking all memory.
	maxRunBytes = 1 << 30
	// earlyOverhead is charged for each waiting batch, beside its payload.
	earlyOverhead = 64
)

// feed puts one server's batches back in order.
type feed struct {
	server int
	epoch  uint64
	next   uint64 // the number of the batch to take next
	latest uint64 // the highest number seen

	early      map[uint64]batch
	earlyBytes int
	run        []byte // the start of a run whose last batch is still to come
	baseline   bool   // whether that run is a baseline

	mark       *hvc.Clock // all up to here has been applied
	progressed int64      // when the last batch was taken

	// lost is set from when the server's state is no longer known until a
	// baseline has been applied.
	lost     Reason
	lostFrom int64

	firstEnded, lastEnded *candidate // a queue, in order of end
}

func (f *feed) time() int64 { return (*f.mark)[f.server] }

func (f *feed) missing() []uint64 {
	var numbers []uint64
	for n := f.next; n <= f.latest && len(numbers) < maxMissing; n++ {
		if _, ok := f.early[n]; !ok {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// skipTo gives up on the batches before number.
func (f *feed) skipTo(number uint64) {
	f.next, f.run, f.baseline = number, nil, false
	maps.DeleteFunc(f.early, func(n uint64, b batch) bool {
		if n <= number {
			f.earlyBytes -= len(b.payload) + earlyOverhead
		}
		return n <= number
	})
}

// awaitsBaseline reports whether only the start of a baseline is of any use.
func (f *feed) awaitsBaseline() bool { return f.lost != "" && !f.baseline }

func (m *Monitor) accept(f *feed, b batch) {
	if b.epoch > f.epoch {
		if f.latest > 0 {
			m.lose(f, Restarted)
		}
		f.epoch, f.next, f.latest, f.early, f.earlyBytes = b.epoch, 1, 0, nil, 0
	}
	if b.epoch < f.epoch || b.number < f.next {
		return
	}
	f.latest = max(f.latest, b.number)
	if b.flags&baselineFlag != 0 && b.number > f.next {
		m.lose(f, Lost)
		f.skipTo(b.number)
	}
	if b.number > f.next {
		m.hold(f, b)
		return
	}
	for ok := true; ok && (!f.awaitsBaseline() || b.flags&baselineFlag != 0); b, ok = f.early[f.next] {
		if held, was := f.early[f.next]; was {
			f.earlyBytes -= len(held.payload) + earlyOverhead
			delete(f.early, f.next)
		}
		m.take(f, b)
	}
	if len(f.early) == 0 {
		f.early = nil
	}
}

// hold keeps a batch that came early, if there is room. If not, it stays missing.
func (m *Monitor) hold(f *feed, b batch) {
	if _, held := f.early[b.number]; held || f.earlyBytes > m.config.BufferBytes {
		return
	}
	if f.early == nil {
		f.early = map[uint64]batch{}
	}
	b.payload = slices.Clone(b.payload)
	f.early[b.number] = b
	f.earlyBytes += len(b.payload) + earlyOverhead
}

// take consumes the next batch. Only whole runs are applied, for the records of
// one stamp are one step.
func (m *Monitor) take(f *feed, b batch) {
	f.next, f.progressed = f.next+1, m.now
	f.baseline = f.baseline || b.flags&baselineFlag != 0
	if f.run != nil || b.flags&lastFlag == 0 {
		f.run = append(f.run, b.payload...)
		b.payload = f.run
	}
	if b.flags&lastFlag == 0 {
		if len(f.run) > maxRunBytes {
			m.lose(f, Malformed)
		}
		return
	}
	redundant := f.baseline && f.lost == "" && f.time() > 0
	f.run, f.baseline = nil, false
	if redundant {
		return
	}
	if !m.apply(f, b.payload) {
		m.lose(f, Malformed)
		return
	}
	if f.lost != "" {
		// Others' candidates were retired without waiting for it, until now.
		m.unknown(Unknown{Server: f.server, Reason: f.lost, From: f.lostFrom, To: max(m.now, f.time())})
		f.lost = ""
	}
	m.examineSuspects(f.server)
	m.retire()
}

// apply reads a run's records, and reports whether they were well formed.
func (m *Monitor) apply(f *feed, run []byte) bool {
	r := reader{data: run}
	var task uint64
	var ended *horizon
	views, stamped := 0, false
	for len(r.data) > 0 {
		kind := r.data[0]
		r.data = r.data[1:]
		switch {
		case kind == taskRecord:
			task, views = r.number(), r.below(predicate.MaxViews+1)
		case kind == endedRecord:
			ended = readHorizon(&r)
		case kind == stampRecord:
			if clock := r.clock(m.config.Servers); r.err == nil {
				// The search needs clocks that only grow, even across a restart.
				clock.Merge(*f.mark)[f.server] = max(clock[f.server], f.time()+1)
				f.mark, stamped = &clock, true
			}
		case !stamped:
			return false
		case kind == edgeOpenRecord && views > 0:
			if key, side := edgeOf(r.key()); r.err == nil {
				m.open(f, key, int(side), edgeDescription, task, views).after = ended
			}
		case kind == edgeCloseRecord:
			key, side := edgeOf(r.key())
			m.close(f, m.edges.Get(key), int(side))
		case kind == openRecord:
			m.applyOpen(f, &r)
		case kind == closeRecord:
			m.close(f, m.clauses.Get(r.key()), r.below(predicate.MaxConditions))
		default:
			return false
		}
	}
	return r.err == nil
}

func (m *Monitor) applyOpen(f *feed, r *reader) {
	key, term := r.key(), r.below(predicate.MaxConditions)
	encoded := r.data
	d := readDescription(r)
	if term >= d.terms {
		r.fail()
	}
	if r.err != nil {
		return
	}
	write := d.values[0].Origin
	if d.method != exclusion {
		write = hash(encoded[:len(encoded)-len(r.data)])
	}
	if c := m.open(f, key, term, d, write, d.views); d.rivalEnded > 0 {
		c.after = &horizon{through: d.rivalEnded}
	}
}

// lose gives up on a server's stream until it sends a baseline. Its open
// candidates are known to have lasted up to its mark, and end there.
func (m *Monitor) lose(f *feed, reason Reason) {
	f.run, f.baseline = nil, false
	if f.lost == "" {
		f.lost, f.lostFrom = reason, f.time()
		m.unknown(Unknown{Server: f.server, Reason: reason, From: f.lostFrom, To: max(m.now, f.lostFrom), Ongoing: true})
	}
	for _, chains := range []*hashing.Table[chain]{&m.edges, &m.clauses} {
		for _, ch := range chains.All() {
			for c := ch.newest; c != nil; c = c.older {
				if c.end == nil && int(c.server) == f.server {
					m.end(f, c)
				}
			}
		}
	}
	m.examineSuspects(f.server)
}
