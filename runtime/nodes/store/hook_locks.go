package store

import (
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// lockHolder is a task that this replica has let into some locks.
type lockHolder struct {
	task  locks.TaskID
	sides []detect.Side
}

// claimed shows the detector the locks that a task enters on this replica's answer.
// Nobody waits for a lock, so a claim that is outside now never enters.
func (h *hook) claimed(m *wire.Claim, outside []uint32, tasks wire.OpenTasks) {
	if h == nil {
		return
	}
	h.flushSoon() // a rival that is inside here may be met by this claim elsewhere
	if m.Views == 0 {
		return
	}
	sides := enteredSides(m, outside)
	if len(sides) == 0 {
		return
	}
	running := make([]uint64, len(tasks.Open))
	for i, number := range tasks.Open {
		running[i] = locks.TaskID{Epoch: tasks.Issued.Epoch, Number: number}.Pack()
	}
	h.detector.Ended(tasks.Issued.Pack(), running)
	h.detector.Claim(h.now(), nil, m.Task.Pack(), detect.Admission{Views: int(m.Views)}, sides)
	h.entered = append(h.entered, lockHolder{task: m.Task, sides: sides})
}

// enteredSides leaves out the claims that are outside and, if this replica's refusal
// is decisive, the other claims of their vertices, which will not run.
func enteredSides(m *wire.Claim, outside []uint32) []detect.Side {
	sides := make([]detect.Side, 0, len(m.Claims)-len(outside))
	for start, end := 0, 0; start < len(m.Claims); start = end {
		before := len(sides)
		lost := false
		for ; end < len(m.Claims) && m.Claims[end].Own == m.Claims[start].Own; end++ {
			if len(outside) > 0 && int(outside[0]) == end {
				outside = outside[1:]
				lost = true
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

func (h *hook) released(m *wire.Release) {
	if h == nil || !slices.ContainsFunc(h.entered, func(e lockHolder) bool { return e.task == m.Task }) {
		return
	}
	sides := make([]detect.Side, len(m.Claims))
	for i, claim := range m.Claims {
		sides[i] = detect.Side(claim)
	}
	h.detector.Release(h.now(), nil, m.Task.Pack(), sides)
	h.flushSoon()
}

// ended releases the locks of the tasks that a feed has ended.
func (h *hook) ended(tasks wire.OpenTasks) {
	if h == nil {
		return
	}
	h.entered = slices.DeleteFunc(h.entered, func(e lockHolder) bool {
		if !tasks.Ended(e.task) {
			return false
		}
		h.detector.Release(h.now(), nil, e.task.Pack(), e.sides)
		h.flushSoon()
		return true
	})
}
