package store

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// entrant is a task that this replica has let into some locks.
type entrant struct {
	task  locks.TaskID
	sides []detect.Side
}

// claimed shows the detector the locks that a task enters on this replica's answer.
// Nobody waits for a lock, so a claim that is outside now never enters.
func (p *probe) claimed(m *wire.Claim, outside []uint32, flights wire.Flights) {
	if p == nil {
		return
	}
	p.flushSoon() // a rival that is inside here may be met by this claim elsewhere
	if m.Views == 0 {
		return
	}
	sides := enteredSides(m, outside)
	if len(sides) == 0 {
		return
	}
	running := make([]uint64, len(flights.Open))
	for i, number := range flights.Open {
		running[i] = locks.TaskID{Epoch: flights.Issued.Epoch, Number: number}.Pack()
	}
	p.detector.Ended(flights.Issued.Pack(), running)
	p.detector.Claim(p.now(), nil, m.Task.Pack(), detect.Admission{Views: int(m.Views)}, sides)
	p.entered = append(p.entered, entrant{task: m.Task, sides: sides})
}

// enteredSides leaves out the claims that are outside and, if this replica's refusal
// is decisive, the other claims of their vertices, which will not run.
func enteredSides(m *wire.Claim, outside []uint32) []detect.Side {
	sides := make([]detect.Side, 0, len(m.Claims)-len(outside))
	for start, end := 0, 0; start < len(m.Claims); start = end {
		before, lost := len(sides), false
		for ; end < len(m.Claims) && m.Claims[end].Own == m.Claims[start].Own; end++ {
			if len(outside) > 0 && int(outside[0]) == end {
				outside, lost = outside[1:], true
			} else {
				sides = append(sides, detect.Side(m.Claims[end]))
			}
		}
		if lost && m.Decisive {
			sides = sides[:before]
		}
	}
	return sides
}

func (p *probe) released(m *wire.Release) {
	if p == nil || !slices.ContainsFunc(p.entered, func(e entrant) bool { return e.task == m.Task }) {
		return
	}
	sides := make([]detect.Side, len(m.Claims))
	for i, claim := range m.Claims {
		sides[i] = detect.Side(claim)
	}
	p.detector.Release(p.now(), nil, m.Task.Pack(), sides)
	p.flushSoon()
}

// ended releases the locks of the tasks that a feed has ended.
func (p *probe) ended(flights wire.Flights) {
	if p == nil {
		return
	}
	p.entered = slices.DeleteFunc(p.entered, func(e entrant) bool {
		if !flights.Ended(e.task) {
			return false
		}
		p.detector.Release(p.now(), nil, e.task.Pack(), e.sides)
		p.flushSoon()
		return true
	})
}
