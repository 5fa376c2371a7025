package store

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

const (
	maxEarlyFeeds = 256 // past this a replica catches up again
	maxViews      = 256 // earlier states that a replica keeps for the tasks that read them
	catchUpTicks  = 2   // of silence before a refill is asked for again; doubled each time
)

// feedPosition is how far a replica has followed the leader's commits.
type feedPosition struct {
	lastRestoreSeq uint64
	applied        uint64
	early          []earlyFeed // those that do not follow on yet

	asking   *wire.CatchUp // the refill that is awaited, if any
	filling  *cells.View   // what the refills so far make
	silence  int
	patience int
}

type earlyFeed struct {
	*wire.Feed
	view *cells.View // if it brought a ticket
}

func (r *Replica) latest() *cells.View { return r.views[len(r.views)-1] }

func (r *Replica) takeFeed(m *wire.Feed) {
	f := &r.feed
	view, redeemed := r.memory.Redeem(m.Parcel)
	if !redeemed || m.LastRestoreSeq < f.lastRestoreSeq {
		return
	}
	if m.LastRestoreSeq > f.lastRestoreSeq {
		*f = feedPosition{lastRestoreSeq: m.LastRestoreSeq}
		r.views = nil
		r.hook.watchVertices()
	}
	if len(f.early) == maxEarlyFeeds {
		f.early = slices.Delete(f.early, 0, 1)
	}
	f.early = append(f.early, earlyFeed{m, view})
	r.advance()
}

// advance applies the feeds that follow on, and catches up if a gap is left.
func (r *Replica) advance() {
	f := &r.feed
	slices.SortStableFunc(f.early, func(a, b earlyFeed) int { return cmp.Compare(a.From, b.From) })
	for len(r.views) > 0 && len(f.early) > 0 && f.early[0].From <= f.applied {
		next := f.early[0]
		r.hook.fed(next.Feed)
		if next.TooLarge && next.To() > f.applied {
			break
		}
		f.early = slices.Delete(f.early, 0, 1)
		r.apply(next)
	}
	if len(f.early) > 0 && f.asking == nil {
		ask := wire.CatchUp{LastRestoreSeq: f.lastRestoreSeq, Process: r.memory.Process}
		if len(r.views) > 0 {
			ask.MinVersion = f.applied + 1
		}
		r.askForRefill(ask)
	}
	r.answerParked()
}

// apply frees locks in the same step as it takes the pages: whoever finds a flag down finds its task's values.
func (r *Replica) apply(next earlyFeed) {
	if next.To() > r.feed.applied {
		view, fits := unpack(r.latest(), next.Parcel, next.view)
		if !fits {
			r.malformed++
			return
		}
		r.keep(view)
	}
	r.tasks = next.Tasks
	r.locks.ReleaseEnded(r.tasks.Ended)
	r.hook.ended(r.tasks)
	r.hook.reach(r.feed.applied)

	needed := slices.IndexFunc(r.views, func(v *cells.View) bool { return v.Seq >= min(r.tasks.OldestRead, r.feed.applied) })
	r.views = slices.Delete(r.views, 0, max(needed, len(r.views)-maxViews))
}

func unpack(base *cells.View, parcel wire.Parcel, redeemed *cells.View) (_ *cells.View, fits bool) {
	if redeemed != nil {
		return redeemed, true
	}
	return base.With(parcel.Delta)
}

func (r *Replica) keep(view *cells.View) {
	r.views = append(r.views, view)
	r.feed.applied = view.Seq
}

func (r *Replica) askForRefill(ask wire.CatchUp) {
	r.feed.asking = &ask
	r.feed.silence = 0
	r.tellLeader(&ask)
}

func (r *Replica) repeatCatchUp() {
	const maxDoublings = 4
	f := &r.feed
	if f.asking == nil {
		return
	}
	f.silence++
	if f.silence > catchUpTicks<<f.patience {
		f.patience = min(f.patience+1, maxDoublings)
		r.askForRefill(*f.asking)
	}
}

// takeRefill serves nothing new until the last one, since only all together are a state that the job had.
func (r *Replica) takeRefill(m *wire.Refill) {
	f := &r.feed
	redeemed, ok := r.memory.Redeem(m.Parcel)
	seq := m.Parcel.Delta.Seq
	// A leader that has been replaced may answer with nothing new. To ask again at once would never end.
	if !ok || f.asking == nil || *f.asking != m.Asked || seq < m.Asked.MinVersion {
		return
	}
	if m.First || f.filling == nil {
		f.filling = cells.NewView(r.spec.CellFormats())
		if len(r.views) > 0 {
			f.filling = r.latest()
		}
		r.hook.refilled(m)
	}
	filled, fits := unpack(f.filling, m.Parcel, redeemed)
	if !fits {
		r.malformed++
		return
	}
	f.filling = filled
	f.patience = 0
	if m.NextPage != 0 {
		more := m.Asked
		more.At = seq
		more.NextPage = m.NextPage
		r.askForRefill(more)
		return
	}
	if len(r.views) == 0 || seq > f.applied {
		r.keep(filled)
	}
	f.asking = nil
	f.filling = nil
	r.advance()
}
