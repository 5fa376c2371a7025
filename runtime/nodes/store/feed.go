package store

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

const (
	maxEarlyFeeds = 256 // past this a replica catches up by pages again
	catchUpTicks  = 2   // of silence before a page is asked for again
)

// feedPosition is how far a replica has followed the monitor's commits.
type feedPosition struct {
	era     uint64
	filled  bool // the cells hold at least the state after record applied
	applied uint64
	early   []*wire.Feed

	asking   *wire.CatchUp // the page that is awaited, if any
	reaching uint64        // the record that the pages so far cover
	silence  int
}

func (r *Replica) takeFeed(m *wire.Feed) {
	f := &r.feed
	if m.LastRestoreSeq < f.era {
		return
	}
	if m.LastRestoreSeq > f.era || r.cells == nil {
		*f = feedPosition{era: m.LastRestoreSeq}
		r.cells = cells.New(r.ring.tableSize(r.spec.Slots), r.spec.Width)
		r.probe.watchVertices()
	}
	f.early = append(f.early[max(0, len(f.early)+1-maxEarlyFeeds):], m)
	r.advance()
}

// advance applies the feeds that follow on, and catches up if a gap is left.
func (r *Replica) advance() {
	f := &r.feed
	slices.SortStableFunc(f.early, func(a, b *wire.Feed) int { return cmp.Compare(a.From, b.From) })
	for f.filled && len(f.early) > 0 && f.early[0].From <= f.applied {
		next := f.early[0]
		f.early[0], f.early = nil, f.early[1:]
		if !r.apply(next.Changes) {
			continue
		}
		// Locks go in the same step as the writes: whoever finds a flag down finds its task's values.
		f.applied, r.flights = max(f.applied, next.To), next.Flights
		r.locks.ReleaseEnded(r.flights.Ended)
		r.probe.fed(next)
		r.probe.reach(f.applied)
	}
	if len(f.early) > 0 && f.asking == nil {
		ask := wire.CatchUp{LastRestoreSeq: f.era}
		if f.filled {
			ask.MinVersion = f.applied + 1
		}
		r.askForPage(ask)
	}
	r.answerParked()
}

func (r *Replica) apply(changes wire.Changes) bool {
	if changes.Values.Width() != r.spec.Width {
		r.malformed++
		return false
	}
	for i, slot := range changes.Slots {
		version := changes.Values.Version(uint32(i))
		if at, held := r.place(slot); held && version >= r.cells.Version(at) {
			r.cells.Set(at, version, changes.Values.Value(uint32(i)))
		}
	}
	return true
}

func (r *Replica) askForPage(ask wire.CatchUp) {
	r.feed.asking, r.feed.silence = &ask, 0
	r.tellMonitor(&ask)
}

func (r *Replica) repeatCatchUp() {
	if f := &r.feed; f.asking != nil {
		if f.silence++; f.silence > catchUpTicks {
			r.askForPage(*f.asking)
		}
	}
}

// takePage applies one page. Pages are cut at different times, so together they
// cover only the earliest; the cells that are newer than that do no harm.
func (r *Replica) takePage(m *wire.Page) {
	f := &r.feed
	// A monitor that has been replaced may answer with nothing new. To ask again at once would never end.
	if f.asking == nil || *f.asking != m.Asked || m.Seq < m.Asked.MinVersion || !r.apply(m.Changes) {
		return
	}
	r.probe.paged(m)
	if m.Asked.Slot == 0 || m.Seq < f.reaching {
		f.reaching = m.Seq
	}
	if int(m.Next) < r.spec.Slots {
		r.askForPage(wire.CatchUp{LastRestoreSeq: f.era, MinVersion: m.Asked.MinVersion, Slot: m.Next})
		return
	}
	f.asking, f.filled, f.applied = nil, true, max(f.applied, f.reaching)
	r.advance()
}
