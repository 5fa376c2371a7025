package worker

import (
	"testing"

	"pgregory.net/rapid"
)

func TestSlotIndexAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		slots := rapid.IntRange(1, 3000).Draw(t, "slots")
		var index slotIndex
		var inserted []uint32
		for _, visits := range rapid.SliceOf(rapid.SliceOfN(rapid.Uint32Range(0, uint32(slots-1)), 1, 100)).Draw(t, "tasks") {
			index.reset(inserted, len(visits), slots)
			inserted = nil
			plain := map[uint32]uint32{}
			for _, slot := range visits {
				_, seen := plain[slot]
				if index.insert(slot, uint32(len(inserted))) == seen {
					t.Fatalf("slot %d: seen before: %t", slot, seen)
				}
				if !seen {
					plain[slot], inserted = uint32(len(inserted)), append(inserted, slot)
				}
			}
			for slot, at := range plain {
				if index.find(slot) != at {
					t.Fatalf("slot %d is at %d, want %d", slot, index.find(slot), at)
				}
			}
		}
	})
}
