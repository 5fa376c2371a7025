package detect

import (
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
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
	f.next = number
	f.run = nil
	f.baseline = false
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
	if b.epoch > f.epoch { // the server has started again, and numbers its batches afresh
		if f.latest > 0 {
			m.lose(f, Restarted)
		}
		f.epoch = b.epoch
		f.next = 1
		f.latest = 0
		f.early = nil
		f.earlyBytes = 0
	}
	if b.epoch < f.epoch || b.number < f.next {
		return
	}
	f.latest = max(f.latest, b.number)
	// A detector sends a baseline only when it cannot fill the gap before it.
	if b.flags&baselineFlag != 0 && b.number > f.next {
		m.lose(f, Lost)
		f.skipTo(b.number)
	}
	if b.number > f.next {
		m.hold(f, b)
		return
	}
	// Take it, and then those that came early and now follow on.
	for !f.awaitsBaseline() || b.flags&baselineFlag != 0 {
		if held, was := f.early[f.next]; was {
			f.earlyBytes -= len(held.payload) + earlyOverhead
			delete(f.early, f.next)
		}
		m.take(f, b)
		following, held := f.early[f.next]
		if !held {
			break
		}
		b = following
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
	f.next++
	f.progressed = m.now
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
	// A baseline that a stale ack asked for would open a second time what is open already.
	redundant := f.baseline && f.lost == "" && f.time() > 0
	f.run = nil
	f.baseline = false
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

// lose gives up on a server's stream until it sends a baseline. Its open
// candidates are known to have lasted up to its mark, and end there.
func (m *Monitor) lose(f *feed, reason Reason) {
	f.run = nil
	f.baseline = false
	if f.lost == "" {
		f.lost = reason
		f.lostFrom = f.time()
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
