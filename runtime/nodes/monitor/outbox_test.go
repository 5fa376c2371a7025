package monitor

import (
	"testing"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

func TestAFullOutboxSaysWhatItDropped(t *testing.T) {
	var o outbox
	for now := range int64(2 * maxFindings) {
		o.add(wire.Finding{Violation: &detect.Violation{Began: now}}, now)
	}
	if last := o.items[len(o.items)-1].Unknown; len(o.items) != maxFindings+1 || last == nil || !last.Ongoing {
		t.Fatalf("it holds %d findings, and the last span is %+v", len(o.items), last)
	}
	o.forget(&wire.Noted{Next: maxFindings + 1})
	m, latest := o.next()
	want := detect.Unknown{Reason: unheard, From: maxFindings, To: 2*maxFindings - 1}
	if !latest || len(m.Items) != 1 || *m.Items[0].Unknown != want {
		t.Fatalf("then it sends %+v", m)
	}
}
