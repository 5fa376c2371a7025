//go:build unix && chaos

package fleet

import (
	"bytes"
	"os"
	"testing"
)

// A job is stored on two nodes, and one of them goes before the third has returned.
func TestChaosTheNodeThatMissedAJobReturnsAsAnotherGoes(t *testing.T) {
	t.Parallel()
	for name, down := range map[string][]int{"with a place kept for it": {2}, "with none": {0, 1, 2}} {
		t.Run(name, func(t *testing.T) {
			c := filledTrio(t)
			c.down(down...)
			c.up(down[:len(down)-1]...)
			c.startWorker()
			j := c.submitSlow()
			j.advances()
			js := c.connect(c.urls())
			for _, turn := range []struct{ goes, returns int }{{1, 2}, {0, 1}} {
				c.down(turn.goes)
				c.up(turn.returns)
				j.goesOn()
				c.hasTwoCopies(js, j.id)
			}
			c.up(0)
			c.hasThreeCopies(js, j.id)
			j.finishes()
		})
	}
}

// Node a lags behind b and c. A takeover by a and an empty c would lose what only b still has.
func TestChaosAReplacedNodeVouchesForNothing(t *testing.T) {
	c := filledTrio(t)
	c.startWorker()
	j := c.submitSlow()
	j.advances()
	c.down(0)
	j.goesOn()
	js := c.connect(c.urls())
	var end uint64
	c.until("the journal's end", func() bool {
		if info := streamInfo(js, "sanguine_journal_"+j.id); info != nil {
			end = info.State.LastSeq
		}
		return end > 0
	})
	record := must(must(js.Stream(t.Context(), "sanguine_journal_"+j.id)).GetMsg(t.Context(), end))
	c.down(1, 2)
	c.check(os.RemoveAll(c.path(nodeName(2))))
	c.up(0, 2)
	c.nodes[0].says(&c.nodes[0].stderr, "cannot read the list of jobs")
	if !c.isFilling(2) {
		t.Error("the empty node counts as filled")
	}
	c.up(1)
	j.goesOn()
	c.hasThreeCopies(js, j.id)
	if kept := must(must(js.Stream(t.Context(), "sanguine_journal_"+j.id)).GetMsg(t.Context(), end)); !bytes.Equal(kept.Data, record.Data) {
		t.Errorf("record %d was replaced", end)
	}
	j.finishes()
}

// filledTrio starts three nodes, and waits until none of them counts as new.
func filledTrio(t *testing.T) *trio {
	c := newTrio(t)
	c.up(0, 1, 2)
	c.hasThreeCopies(c.connect(c.urls()), c.submitSmall())
	for i := range c.nodes {
		c.until("a filled node", func() bool { return !c.isFilling(i) })
	}
	return c
}

func (c *trio) isFilling(i int) bool {
	return bytes.Contains(must(os.ReadFile(c.path(nodeName(i)+"/format.json"))), []byte("filling"))
}
