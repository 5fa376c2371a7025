package monitor

import (
	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

const (
	maxFindings = 1 << 14 // that wait to be noted
	perMessage  = 256
	resendTicks = 3 // without progress

	unheard detect.Reason = "reports came faster than they were taken"
)

// outbox keeps a monitor's findings until the leader has noted them.
type outbox struct {
	boot    int64
	items   []wire.Finding
	oldest  uint64 // the number of items[0]
	sent    int    // of items
	silence int
	dropped *detect.Unknown // the span of the findings that had no room, while there is none
}

// add keeps a finding. When there is no room, one unknown span stands for all that are dropped.
func (o *outbox) add(f wire.Finding, now int64) {
	if len(o.items) < maxFindings {
		o.items = append(o.items, f)
		return
	}
	from := now
	if f.Violation != nil {
		from = min(from, f.Violation.Began)
	}
	if o.dropped == nil {
		o.dropped = &detect.Unknown{Reason: unheard, From: from}
		o.items = append(o.items, wire.Finding{Unknown: &detect.Unknown{Reason: unheard, From: from, To: now, Ongoing: true}})
	}
	o.dropped.To = now
}

func (o *outbox) due() bool { return o.sent < len(o.items) }

// next returns the next message, and whether it reaches the latest finding.
func (o *outbox) next() (m *wire.Findings, latest bool) {
	first := o.sent
	o.sent = min(len(o.items), first+perMessage)
	return &wire.Findings{Boot: o.boot, Oldest: o.oldest, First: o.oldest + uint64(first), Items: o.items[first:o.sent]}, !o.due()
}

func (o *outbox) forget(m *wire.Noted) {
	if m.Boot != o.boot || m.Next <= o.oldest || m.Next-o.oldest > uint64(len(o.items)) {
		return
	}
	noted := int(m.Next - o.oldest)
	clear(o.items[:noted])
	o.items = o.items[noted:]
	o.oldest = m.Next
	o.sent = max(0, o.sent-noted)
	o.silence = 0
	if o.dropped != nil && len(o.items) < maxFindings {
		o.items = append(o.items, wire.Finding{Unknown: o.dropped})
		o.dropped = nil
	}
}

func (o *outbox) tick() {
	o.silence++
	if len(o.items) == 0 || o.silence > resendTicks {
		o.sent = 0
		o.silence = 0
	}
}
