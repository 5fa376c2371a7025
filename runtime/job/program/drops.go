package program

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// drop is a vertex's leaving its position, to the vertex at the last.
type drop struct {
	position, last uint32
	signals        int // how many had been recorded by then
}

// dropLeaving goes by falling ID, so that no vertex that is yet to go gets another.
func (d *edit) dropLeaving(touches []blocks.Touch, renumbered func(position, formerID uint32) error) error {
	frame := d.frame
	d.notes.formerNames = map[uint32]string{}
	for _, touch := range slices.Backward(touches) {
		if !touch.Leaving {
			continue
		}
		next := drop{position: d.editor.PositionOf(touch.ID), last: uint32(frame.Graph.Vertices() - 1), signals: len(frame.Out.Signals)}
		if err := d.mayDrop(next); err != nil {
			return err
		}
		d.noteName(touch.ID)
		d.noteName(next.last)
		d.editor.Drop(touch.ID)
		d.drops = append(d.drops, next)
		if frame.signalled != nil {
			frame.signalled.Remove(next.position)
		}
		if touch.ID == next.last {
			continue
		}
		if err := renumbered(d.editor.PositionOf(touch.ID), next.last); err != nil {
			return err
		}
	}
	return nil
}

func (d *edit) mayDrop(next drop) error {
	name := d.frame.Graph.Name
	switch {
	case next.last == 0:
		return errors.New("the graph would have no vertices")
	case d.Spec.Watches(next.position):
		return fmt.Errorf("a predicate names the vertex %q", name(next.position))
	case d.Spec.Watches(next.last):
		return fmt.Errorf("the vertex %q would take the place of %q, and a predicate names it", name(next.last), name(next.position))
	}
	return nil
}

func (d *edit) noteName(id uint32) {
	if _, noted := d.notes.formerNames[id]; !noted {
		d.notes.formerNames[id] = d.frame.Graph.Name(d.editor.PositionOf(id))
	}
}

// gone stands for the position of a vertex that was dropped.
const gone = ^uint32(0)

// moves says where the vertices at some positions end up. The others stay.
type moves map[uint32]uint32

func (m moves) of(position uint32) uint32 {
	if final, moved := m[position]; moved {
		return final
	}
	return position
}

// noteMoves points each signal at where its vertex has ended up, and notes the moves for the settlement.
func (d *edit) noteMoves(touches []blocks.Touch) {
	if len(d.drops) == 0 {
		return
	}
	out := d.frame.Out
	final := moves{}
	// Going back through the drops, final comes to hold for the signals that were recorded before each.
	for i, dropped := range slices.Backward(d.drops) {
		final[dropped.last] = final.of(dropped.position)
		final[dropped.position] = gone
		from := 0
		if i > 0 {
			from = d.drops[i-1].signals
		}
		for at := from; at < dropped.signals; at++ {
			out.Signals[at] = final.of(out.Signals[at])
		}
	}
	recorded := *out
	out.Signals = nil
	out.Priorities = nil
	for i, vertex := range recorded.Signals {
		if vertex != gone {
			out.Signal(vertex, recorded.Priority(i))
		}
	}

	d.notes.origins = moves{}
	for _, former := range slices.Sorted(maps.Keys(final)) {
		if final[former] != gone {
			d.notes.origins[final[former]] = former
		}
	}
	for _, touch := range touches {
		if !touch.Leaving {
			d.notes.touched = append(d.notes.touched, final.of(touch.Position))
		}
	}
}
