package leader

import (
	"cmp"
	"sync"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// defaultMessageBytes is about the most pages that one message to a replica carries.
const defaultMessageBytes = 8 << 20

func (l *Leader) messageBytes() int { return cmp.Or(l.MessageBytes, defaultMessageBytes) }

// feed sends each replica the pages that have changed since the last feed, with the locks that are now free.
func (l *Leader) feed(shown [][]certifier.Watched) {
	view := l.state.View()
	from := l.fed
	l.fed = view.Seq
	changed := sync.OnceValue(func() *cells.Delta { return view.Since(from + 1) })
	open := l.scheduler.OpenTasks()
	for server := range l.watch.replicas {
		feed := wire.Feed{LastRestoreSeq: l.state.LastRestoreSeq, From: from, Tasks: open, Shown: shown}
		feed.Parcel = l.Memory.Pack(l.watch.replicas[server].process, view, func() *cells.Delta {
			held, next := l.heldBy(server, changed(), 0)
			feed.TooLarge = next != 0
			if feed.TooLarge {
				return &cells.Delta{Position: view.Position}
			}
			return held
		})
		l.env.Send(node.Address{Role: node.Replica, ID: uint64(server)}, encode(&feed))
	}
}

// heldBy returns a message's worth of a server's pages, from a name on, and the name to go on from, or zero.
func (l *Leader) heldBy(server int, pages *cells.Delta, from uint32) (held *cells.Delta, next uint32) {
	ring := store.RingOf(l.Spec)
	held = &cells.Delta{Position: pages.Position}
	for i, name := range pages.Names {
		if name < from || !ring.HoldsPage(server, name) {
			continue
		}
		if held.Size() >= l.messageBytes() {
			return held, name
		}
		held.Add(name, pages.Pages[i])
	}
	return held, 0
}

// refill answers a replica that is catching up. It keeps to one state until the replica has all of that.
func (l *Leader) refill(replica node.Address, asked wire.CatchUp) {
	// A leader that is behind the replica has nothing to add, and its answer would only bring the question back.
	behind := asked.LastRestoreSeq != l.state.LastRestoreSeq || asked.MinVersion > l.state.Seq
	if behind || replica.Role != node.Replica || replica.ID >= uint64(len(l.watch.replicas)) {
		return
	}
	known := &l.watch.replicas[replica.ID]
	known.process = asked.Process
	refill := wire.Refill{Asked: asked}
	from := asked.NextPage
	if from == 0 || known.refilling == nil || known.refilling.Seq != asked.At {
		from = 0
		known.refilling = l.state.View()
		refill.First = true
		refill.Watched = l.state.Watched
		refill.Checked = l.checkedThrough()
		refill.Committed = l.state.Counts.Committed > 0 && l.state.Cells.Seq > refill.Checked
	}
	view := known.refilling
	refill.Parcel = l.Memory.Pack(asked.Process, view, func() (held *cells.Delta) {
		held, refill.NextPage = l.heldBy(int(replica.ID), view.Since(asked.MinVersion), from)
		return held
	})
	if refill.NextPage == 0 {
		known.refilling = nil
	}
	l.env.Send(replica, encode(&refill))
}
