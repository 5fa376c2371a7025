package lead

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/monitor/certifier"
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
	"github.com/sanguine-graph/sanguine/internal/runtime/store"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
)

// pageBytes is about the most values that one message to a replica carries.
const pageBytes = 4 << 20

// feed sends the last record's writes, with the locks that are now free, to each replica.
func (m *Monitor) feed(writes []certifier.Write) {
	feed := wire.Feed{Era: m.state.Era, From: m.fed, To: m.state.Seq, Flights: m.coordinator.Flights()}
	m.fed = m.state.Seq
	slots, size := make([]uint32, len(writes)), 0
	for i, write := range writes {
		slots[i], size = write.Slot, size+len(write.Value)
	}
	if size > pageBytes { // leave a gap, which each replica fills page by page
		feed.From, slots = feed.To, nil
	}
	watched := slices.DeleteFunc(slices.Clone(m.state.Watched), func(w certifier.Watched) bool { return w.Version != feed.To || len(slots) == 0 })
	ring := store.RingOf(m.Spec)
	var payload []byte
	for server := range ring.Servers {
		if payload == nil || ring.Partitions() > 1 {
			held := slices.DeleteFunc(slices.Clone(slots), func(slot uint32) bool { return !ring.Holds(server, slot) })
			feed.Changes = wire.ChangesOf(m.state.Cells, held)
			feed.Changes.Watched = watched
			payload = encode(&feed)
		}
		m.env.Send(node.Address{Role: node.Replica, ID: uint64(server)}, payload)
	}
}

// sendPage answers a replica that is catching up.
func (m *Monitor) sendPage(replica node.Address, asked wire.CatchUp) {
	ring, table := store.RingOf(m.Spec), m.state.Cells
	// A monitor that is behind the replica has nothing to add, and its answer would only bring the question back.
	if asked.Era != m.state.Era || asked.MinVersion > m.state.Seq || replica.Role != node.Replica || replica.ID >= uint64(ring.Servers) {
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
	page := wire.Page{Asked: asked, Seq: m.state.Seq, Next: slot, Changes: wire.ChangesOf(table, slots)}
	page.Changes.Watched = m.state.Watched
	m.env.Send(replica, encode(&page))
}
