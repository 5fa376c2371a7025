package hashing

import (
	"maps"
	"math/rand/v2"
	"testing"
)

func TestATableAgreesWithAMap(t *testing.T) {
	const seed = 1
	random := rand.New(rand.NewPCG(seed, 0))
	want := map[uint64]int{}
	var table Table[int]
	for phase := range 10 {
		for range 3000 {
			key := 1 + random.Uint64N(500)
			if phase%2 == 0 && random.IntN(4) > 0 {
				*table.Put(key)++
				want[key]++
			} else if table.Get(key) != nil {
				table.Remove(key)
				delete(want, key)
			}
		}
		table.Shrink()
		got := map[uint64]int{}
		for key := range table.All() {
			got[key] = *table.Get(key)
		}
		if !maps.Equal(got, want) || table.Len() != len(want) || len(table.slots) > max(minSlots, 8*len(want)) {
			t.Fatalf("seed %d, phase %d: %d slots hold %v, want %v", seed, phase, len(table.slots), got, want)
		}
	}
}
