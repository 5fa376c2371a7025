package cells_test

import (
	"bytes"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

// published is a view, and the plain list that it must agree with for ever.
type published struct {
	view   *cells.View
	values [][]byte
}

func (p published) require(t *rapid.T, view *cells.View) {
	for cell, want := range p.values {
		if got := view.Value(uint32(cell)); !bytes.Equal(got, want) {
			t.Fatalf("after record %d, cell %d is %v, want %v", p.view.Seq, cell, got, want)
		}
	}
}

func writeSome(t *rapid.T, before published, width int) published {
	draft := cells.NewDraft(before.view)
	values := slices.Clone(before.values)
	for range rapid.IntRange(1, 9).Draw(t, "growth") {
		values = append(values, make([]byte, max(width, 0)))
	}
	draft.Grow(cells.Values, len(values))
	anyValue := rapid.SliceOfN(rapid.Byte(), width, width)
	if width == cells.AnyWidth {
		anyValue = rapid.SliceOfN(rapid.Byte(), 0, 20)
	}
	for _, cell := range rapid.SliceOf(rapid.IntRange(0, len(values)-1)).Draw(t, "cells") {
		values[cell] = anyValue.Draw(t, "value")
		draft.Set(uint32(cell), values[cell])
	}
	return published{draft.Publish(before.view.Seq + 1), values}
}

func TestViewsNeverChangeAndDeltasCarryThem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.SampledFrom([]int{cells.AnyWidth, 1, 8}).Draw(t, "width")
		formats := cells.FormatsFor(width, 0)
		formats[cells.Values].PageBits = 2
		history := []published{{view: cells.NewView(formats)}}
		follower := history[0].view
		for range rapid.IntRange(1, 6).Draw(t, "records") {
			latest := writeSome(t, history[len(history)-1], width)
			history = append(history, latest)

			sent := latest.view.Since(follower.Seq + 1).Append(nil)
			var fits bool
			follower, fits = follower.With(cells.ReadDelta(codec.NewReader(sent)))
			if !fits {
				t.Fatal("the delta does not fit")
			}
			latest.require(t, follower)
		}
		for _, state := range history {
			state.require(t, state.view)
		}
	})
}
