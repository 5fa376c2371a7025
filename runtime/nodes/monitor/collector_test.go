package monitor

import (
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// notes keeps what a collector has told its monitor to forget.
type notes struct {
	node.Env
	next []uint64
}

func (n *notes) Send(_ node.Address, payload []byte) {
	e, _ := wire.Decode(payload)
	n.next = append(n.next, e.Message.(*wire.Noted).Next)
}

func TestFindingsAreTakenOnceAndNotedWhenSafe(t *testing.T) {
	var taken []int
	env := &notes{}
	c := NewCollector(env, &job.Spec{Settings: job.Settings{Servers: 1}}, func(findings []wire.Finding) {
		for _, f := range findings {
			taken = append(taken, f.Violation.Clause)
		}
	})
	c.Journaled = true
	send := func(numbers ...int) {
		m := &wire.Findings{Boot: 1, First: uint64(numbers[0])}
		for _, number := range numbers {
			m.Items = append(m.Items, wire.Finding{Violation: &detect.Violation{Clause: number}})
		}
		c.Receive(wire.Envelope{From: address(0), Message: m})
		c.Tick()
	}
	send(0, 1)
	safe := c.Mark()
	send(3)
	send(1, 2, 3)
	if !slices.Equal(taken, []int{0, 1, 2, 3}) || env.next != nil {
		t.Fatalf("took %v, and noted %v", taken, env.next)
	}
	safe()
	c.Tick()
	if !slices.Equal(env.next, []uint64{2}) {
		t.Errorf("noted %v", env.next)
	}
}
