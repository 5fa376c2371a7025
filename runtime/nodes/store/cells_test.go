package store_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// feeder plays the monitor: it feeds commits, and answers catch-ups in pages of 2,000 slots.
type feeder struct {
	*host
	state    *cells.Table
	era, seq uint64
	flights  wire.Flights
}

func (n *network) feeder() *feeder {
	m := &feeder{host: n.host(node.Leaders), state: cells.New(n.spec.Slots, 1)}
	wire.Listen(m, new(uint64), func(e wire.Envelope) {
		if asked, ok := e.Message.(*wire.CatchUp); ok {
			page := &wire.Page{Asked: *asked, Seq: m.seq, Next: min(asked.Slot+2000, uint32(n.spec.Slots))}
			var slots []uint32
			for slot := asked.Slot; slot < page.Next; slot++ {
				if m.state.Version(slot) >= asked.MinVersion {
					slots = append(slots, slot)
				}
			}
			page.Changes = wire.ChangesOf(m.state, slots)
			m.Send(e.From, wire.Envelope{From: node.Leaders, Message: page}.Encode())
		}
	})
	return m
}

func (m *feeder) commit(value byte, slots ...uint32) {
	m.seq++
	for _, slot := range slots {
		m.state.Set(slot, m.seq, []byte{value})
	}
	feed := &wire.Feed{LastRestoreSeq: m.era, From: m.seq - 1, To: m.seq, Flights: m.flights, Changes: wire.ChangesOf(m.state, slots)}
	for server := range m.network.spec.Settings.Servers {
		m.Send(replica(server), wire.Envelope{From: node.Leaders, Message: feed}.Encode())
	}
}

func TestCellsFollowTheFeedThroughGapsRestartsAndEras(t *testing.T) {
	slots := []uint32{4999, 0, 1024, 2500, 3100}
	for _, servers := range []int{3, 5} {
		n := newNetwork(t, "N3R1W1", servers, 1)
		m, c := n.feeder(), n.client(2)
		expect := func(when string, want ...byte) {
			n.run(func(f *node.Fiber) {
				began := n.now
				values, readAt, err := c.Session(f, c.Quorum, m.seq).GetCells(slots, 1)
				if err != nil || readAt != m.seq || n.now-began > 100*time.Millisecond {
					t.Errorf("%d servers, %s: read at %d of %d after %s: %v", servers, when, readAt, m.seq, n.now-began, err)
					return
				}
				for i := range slots {
					if got := values.Value(uint32(i))[0]; got != want[i] {
						t.Errorf("%d servers, %s: slot %d holds %d, want %d", servers, when, slots[i], got, want[i])
					}
				}
			})
		}
		m.commit(1, slots...)
		expect("at first", 1, 1, 1, 1, 1)
		n.down[2] = true
		m.commit(2, 0, 2500)
		n.down[2] = false
		m.commit(3, 1024)
		expect("after a gap", 1, 2, 3, 2, 1)
		n.restart(2)
		m.commit(4, 4999)
		expect("after a restart", 4, 2, 3, 2, 1)
		m.state, m.era = cells.New(n.spec.Slots, 1), m.seq+1
		m.commit(5, 3100)
		expect("in a new era", 0, 0, 0, 0, 5)
	}
}

func TestLocksHoldOnQuorumsAndBreakOnOneView(t *testing.T) {
	for quorum, canBreak := range map[string]bool{"N3R1W1": true, "N3R2W2": false, "N3R1W3": false} {
		n := newNetwork(t, quorum, 5, 1)
		n.jitter = 50 * time.Millisecond
		clients, broken := []*store.Client{n.client(0), n.client(1)}, 0
		for edge := range uint32(100) {
			inside := 0
			contend := func(side uint32) func(*node.Fiber) {
				return func(f *node.Fiber) {
					c, task := clients[side], locks.TaskID{Epoch: 1, Number: uint64(2*edge + side + 1)}
					losers, err := locks.Acquire(c.Session(f, c.Quorum, 0), task, []locks.Claim{{Own: 50*edge + side, Rival: 50*edge + 1 - side}})
					if inside += 1 - len(losers); err != nil {
						t.Error(err)
					}
				}
			}
			if n.run(contend(0), contend(1)); inside == 2 {
				broken++
			}
		}
		if (broken > 0) != canBreak {
			t.Errorf("%s: %d of 100 locks broke", quorum, broken)
		}
	}
}

func TestAFeedFreesAnEndedTasksLocks(t *testing.T) {
	n := newNetwork(t, "N3R1W1", 0, 1)
	m, c := n.feeder(), n.client(0)
	acquire := func(number uint64, own uint32) (losers []uint32, err error) {
		n.run(func(f *node.Fiber) {
			losers, err = locks.Acquire(c.Session(f, c.Quorum, 0), locks.TaskID{Epoch: 1, Number: number}, []locks.Claim{{Own: own, Rival: 1 - own}})
		})
		return losers, err
	}
	for i, want := range [][]uint32{nil, {1}} {
		if losers, err := acquire(uint64(i+1), uint32(i)); err != nil || !slices.Equal(losers, want) {
			t.Fatalf("task %d lost %v: %v", i+1, losers, err)
		}
	}
	m.flights = wire.Flights{Issued: locks.TaskID{Epoch: 1, Number: 3}, Open: []uint64{3}}
	m.commit(1, 0)
	n.wait(20 * time.Millisecond)
	if losers, err := acquire(3, 1); err != nil || losers != nil {
		t.Errorf("the next task lost %v: %v", losers, err)
	}
	if _, err := acquire(1, 0); !errors.Is(err, store.ErrTaskEnded) {
		t.Errorf("an ended task's claim: %v", err)
	}
}
