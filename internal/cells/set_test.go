package cells_test

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

func TestAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.IntRange(1, 300).Draw(t, "limit")
		set := cells.NewSet(limit)
		plain := map[uint32]bool{}
		for _, n := range rapid.SliceOf(rapid.Uint32Range(0, uint32(limit-1))).Draw(t, "toggled") {
			if set.Has(n) {
				set.Remove(n)
				delete(plain, n)
			} else {
				set.Add(n)
				plain[n] = true
			}
		}
		r := codec.NewReader(set.Append(nil))
		read := cells.ReadSet(r, limit)
		if got, want := slices.Collect(read.All()), slices.Sorted(maps.Keys(plain)); r.End() != nil || !slices.Equal(got, want) || set.Len() != len(want) {
			t.Fatalf("got %v (%v), want %v", got, r.End(), want)
		}
	})
}

func TestManyAtOnceAreAsOneAtATime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.Uint32Range(1, 300).Draw(t, "limit")
		added := rapid.SliceOf(rapid.Uint32Range(0, limit-1)).Draw(t, "added")
		removed := rapid.SliceOf(rapid.Uint32Range(0, 2*limit)).Draw(t, "removed")
		set := cells.NewSet(int(limit))
		set.AddAll(added)
		set.RemoveAll(removed)
		want := slices.Compact(slices.Sorted(slices.Values(added)))
		want = slices.DeleteFunc(want, func(n uint32) bool { return slices.Contains(removed, n) })
		if got := set.Members(nil); !slices.Equal(got, want) || set.Len() != len(want) {
			t.Fatalf("got %d members, %v, and want %v", set.Len(), got, want)
		}
	})
}
