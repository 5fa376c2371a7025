package leader

import (
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// pageBytes is about the most values that one message to a replica carries.
const pageBytes = 4 << 20

// feed sends the last record's writes, with the locks that are now free, to each replica.
func (l *Leader) feed(writes []certifier.Write) {
	feed := wire.Feed{LastRestoreSeq: l.state.LastRestoreSeq, From: l.fed, To: l.state.Seq, Flights: l.scheduler.Flights()}
	l.fed = l.state.Seq
	slots, size := make([]uint32, len(writes)), 0
	for i, write := range writes {
		slots[i], size = write.Slot, size+len(write.Value)
	}
	if size > pageBytes { // leave a gap, which each replica fills page by page
		feed.From, slots = feed.To, nil
	}
	watched := slices.DeleteFunc(slices.Clone(l.state.Watched), func(w certifier.Watched) bool { return w.Version != feed.To || len(slots) == 0 })
	ring := store.RingOf(l.Spec)
	var payload []byte
	for server := range ring.Servers {
		if payload == nil || ring.Partitions() > 1 {
			held := slices.DeleteFunc(slices.Clone(slots), func(slot uint32) bool { return !ring.Holds(server, slot) })
			feed.Changes = wire.ChangesOf(l.state.Cells, held)
			feed.Changes.Watched = watched
			payload = encode(&feed)
		}
		l.env.Send(node.Address{Role: node.Replica, ID: uint64(server)}, payload)
	}
}

// sendPage answers a replica that is catching up.
func (l *Leader) sendPage(replica node.Address, asked wire.CatchUp) {
	ring, table := store.RingOf(l.Spec), l.state.Cells
	// A monitor that is behind the replica has nothing to add, and its answer would only bring the question back.
	if asked.LastRestoreSeq != l.state.LastRestoreSeq || asked.MinVersion > l.state.Seq || replica.Role != node.Replica || replica.ID >= uint64(ring.Servers) {
		return
	}
	slots := make([]uint32, 0, min(table.Len(), pageBytes/8))
	if asked.MinVersion > 0 {
		slots = nil // few have changed, most likely
	}
	slot := asked.Slot
	for size := 0; int(slot) < table.Len() && size < pageBytes; slot++ {
		if table.Version(slot) >= asked.MinVersion && ring.Holds(int(replica.ID), slot) {
			slots, size = append(slots, slot), size+8+len(table.Value(slot))
		}
	}
	page := wire.Page{Asked: asked, Seq: l.state.Seq, Next: slot, Changes: wire.ChangesOf(table, slots)}
	page.Changes.Watched = l.state.Watched
	l.env.Send(replica, encode(&page))
}
