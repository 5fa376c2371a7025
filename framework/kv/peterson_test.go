package kv_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/framework/kv"
)

// peterson is the textbook lock, a key at a time. Its sides are 0 and 1.
type peterson struct {
	*testing.T
	clients []*kv.Client
	names   [2]string
	flags   [2]string
	turn    string
}

func newPeterson(t *testing.T, clients []*kv.Client, a, b string) *peterson {
	p := &peterson{T: t, clients: clients, names: [2]string{a, b}}
	p.flags[0], p.flags[1], p.turn = kv.LockKeys(a, b)
	return p
}

func (p *peterson) ask(side int) {
	put(p.T, p.clients[side], p.flags[side], "true")
	put(p.T, p.clients[side], p.turn, p.names[1-side])
}

func (p *peterson) admitted(side int) bool {
	seen := get(p.T, p.clients[side], p.flags[1-side], p.turn)
	return seen[p.flags[1-side]] != "true" || seen[p.turn] == p.names[side]
}

func (p *peterson) leave(side int) { put(p.T, p.clients[side], p.flags[side], "false") }

func TestABrokenLockIsReportedWithoutBeingWatched(t *testing.T) {
	t.Parallel()
	store, clients := open(t, kv.WithWAN("lab100"), kv.WithServers(3))
	for attempt := range 20 { // on a busy machine one side may see the other
		p := newPeterson(t, clients, "a_1", fmt.Sprint(attempt))
		inside := [2]bool{}
		together(2, func(side int) {
			p.ask(side)
			inside[side] = p.admitted(side)
		})
		if name := fmt.Sprint("mutexa%5F1_", attempt); inside[0] && inside[1] {
			if got := violated(t, store); !slices.Contains(got, name) {
				t.Errorf("got %q, want %q", got, name)
			}
			return
		}
	}
	t.Error("the lock never broke")
}

func TestALockThatIsHandedOverIsNotReported(t *testing.T) {
	t.Parallel()
	store, clients := open(t)
	p := newPeterson(t, clients, "a", "b")
	for round := range 40 {
		side := round % 2
		p.ask(side)
		for get(t, clients[1-side], p.flags[side])[p.flags[side]] != "true" && !t.Failed() {
		}
		p.leave(side)
		for get(t, clients[1-side], p.flags[side])[p.flags[side]] != "false" && !t.Failed() {
		}
	}
	if got := violated(t, store); got != nil {
		t.Errorf("got %q", got)
	}
}

func TestALockOnQuorumsHolds(t *testing.T) {
	t.Parallel()
	store, clients := open(t, kv.WithStore("N3R2W2"))
	p := newPeterson(t, clients, "a", "b")
	together(2, func(side int) {
		for range 40 {
			for p.ask(side); !p.admitted(side) && !t.Failed(); {
			}
			put(t, clients[side], "tally", get(t, clients[side], "tally")["tally"]+"|")
			p.leave(side)
		}
	})
	if tally, got := len(get(t, clients[2], "tally")["tally"]), violated(t, store); tally != 80 || got != nil {
		t.Errorf("the tally is %d of 80, with the violations %q", tally, got)
	}
}
