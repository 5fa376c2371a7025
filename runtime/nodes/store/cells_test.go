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

// feeder plays the leader: it feeds commits, and answers a catch-up one page at a time.
type feeder struct {
	*host
	state          *cells.View
	lastRestoreSeq uint64
	tasks          wire.OpenTasks
}

func blank(n *network, seq uint64) *cells.View {
	draft := cells.NewDraft(cells.NewView(n.spec.CellFormats()))
	draft.Grow(cells.Values, n.spec.Cells)
	return draft.Publish(seq)
}

func (n *network) feeder() *feeder {
	m := &feeder{host: n.host(node.Leaders), state: blank(n, 0)}
	wire.Listen(m, new(uint64), func(e wire.Envelope) {
		asked, ok := e.Message.(*wire.CatchUp)
		if !ok {
			return
		}
		refill := &wire.Refill{Asked: *asked, First: asked.NextPage == 0, Parcel: wire.Parcel{Delta: &cells.Delta{Position: m.state.Position}}}
		refill.Parcel.Delta.Add(asked.NextPage, m.state.Page(asked.NextPage))
		if m.state.Page(asked.NextPage+1) != nil {
			refill.NextPage = asked.NextPage + 1
		}
		m.Send(e.From, wire.Envelope{From: node.Leaders, Message: refill}.Encode())
	})
	return m
}

func (m *feeder) commit(value byte, written ...uint32) {
	from := m.state.Seq
	draft := cells.NewDraft(m.state)
	for _, cell := range written {
		draft.Set(cell, []byte{value})
	}
	m.state = draft.Publish(from + 1)
	feed := &wire.Feed{LastRestoreSeq: m.lastRestoreSeq, From: from, Tasks: m.tasks, Parcel: wire.Parcel{Delta: m.state.Since(from + 1)}}
	for server := range m.network.spec.Settings.Servers {
		m.Send(replica(server), wire.Envelope{From: node.Leaders, Message: feed}.Encode())
	}
}

func TestCellsFollowTheFeedThroughGapsRestartsAndRestores(t *testing.T) {
	read := []uint32{4999, 0, 1024, 2500, 3100}
	for _, servers := range []int{3, 5} {
		n := newNetwork(t, "N3R1W1", servers, 1)
		m := n.feeder()
		c := n.client(2)
		expect := func(when string, want ...byte) {
			n.run(func(f *node.Fiber) {
				began := n.now
				view, err := c.Session(f, c.Quorum, m.state.Seq, 0).Read([]uint32{0, 1, 2})
				if err != nil || view.Seq != m.state.Seq || n.now-began > 100*time.Millisecond {
					t.Errorf("%d servers, %s: read %v, not record %d, after %s: %v", servers, when, view, m.state.Seq, n.now-began, err)
					return
				}
				for i, cell := range read {
					if got := view.Value(cell)[0]; got != want[i] {
						t.Errorf("%d servers, %s: cell %d holds %d, want %d", servers, when, cell, got, want[i])
					}
				}
			})
		}
		m.commit(1, read...)
		expect("at first", 1, 1, 1, 1, 1)
		n.down[2] = true
		m.commit(2, 0, 2500)
		n.down[2] = false
		m.commit(3, 1024)
		expect("after a gap", 1, 2, 3, 2, 1)
		n.restart(2)
		m.commit(4, 4999)
		expect("after a restart", 4, 2, 3, 2, 1)
		m.lastRestoreSeq = m.state.Seq + 1
		m.state = blank(n, m.lastRestoreSeq)
		m.commit(5, 3100)
		expect("after a restore", 0, 0, 0, 0, 5)
	}
}

func TestALaterReadIsOfTheSameStateOrFails(t *testing.T) {
	n := newNetwork(t, "N3R1W1", 0, 1)
	m := n.feeder()
	c := n.client(0)
	m.commit(1, 0, 4999)
	m.tasks.OldestRead = m.state.Seq
	n.run(func(f *node.Fiber) {
		session := c.Session(f, c.Quorum, m.state.Seq, 0)
		if _, err := session.Read([]uint32{0}); err != nil {
			t.Error(err)
		}
		m.commit(2, 0, 4999)
		f.Sleep(m, 20*time.Millisecond)
		if view, err := session.ReadMore([]uint32{2}); err != nil || view.Value(4999)[0] != 1 {
			t.Errorf("while the task is open, got %v and %v", view, err)
		}
		m.tasks.OldestRead = m.state.Seq
		m.commit(3, 0)
		f.Sleep(m, 20*time.Millisecond)
		if _, err := session.ReadMore([]uint32{2}); !errors.Is(err, store.ErrMovedOn) {
			t.Errorf("once the state is gone, got %v", err)
		}
	})
}

func TestLocksHoldOnQuorumsAndBreakOnOneView(t *testing.T) {
	for quorum, canBreak := range map[string]bool{"N3R1W1": true, "N3R2W2": false, "N3R1W3": false} {
		n := newNetwork(t, quorum, 5, 1)
		n.jitter = 50 * time.Millisecond
		clients := []*store.Client{n.client(0), n.client(1)}
		broken := 0
		for edge := range uint32(100) {
			inside := 0
			contend := func(side uint32) func(*node.Fiber) {
				return func(f *node.Fiber) {
					c := clients[side]
					task := locks.TaskID{Epoch: 1, Number: uint64(2*edge + side + 1)}
					losers, err := locks.Acquire(c.Session(f, c.Quorum, 0, 0), task, []locks.Claim{{Own: 50*edge + side, Rival: 50*edge + 1 - side}})
					inside += 1 - len(losers)
					if err != nil {
						t.Error(err)
					}
				}
			}
			n.run(contend(0), contend(1))
			if inside == 2 {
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
	m := n.feeder()
	c := n.client(0)
	acquire := func(number uint64, own uint32) (losers []uint32, err error) {
		n.run(func(f *node.Fiber) {
			losers, err = locks.Acquire(c.Session(f, c.Quorum, 0, 0), locks.TaskID{Epoch: 1, Number: number}, []locks.Claim{{Own: own, Rival: 1 - own}})
		})
		return losers, err
	}
	for i, want := range [][]uint32{nil, {1}} {
		if losers, err := acquire(uint64(i+1), uint32(i)); err != nil || !slices.Equal(losers, want) {
			t.Fatalf("task %d lost %v: %v", i+1, losers, err)
		}
	}
	m.tasks = wire.OpenTasks{Issued: locks.TaskID{Epoch: 1, Number: 3}, Open: []uint64{3}}
	m.commit(1, 0)
	n.wait(20 * time.Millisecond)
	if losers, err := acquire(3, 1); err != nil || losers != nil {
		t.Errorf("the next task lost %v: %v", losers, err)
	}
	if _, err := acquire(1, 0); !errors.Is(err, store.ErrTaskEnded) {
		t.Errorf("an ended task's claim: %v", err)
	}
}
