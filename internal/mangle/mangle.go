package mangle

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Each gives decode many damaged copies of a sample. It prints its seed if the test fails or panics.
func Each(t *testing.T, sample []byte, decode func(damaged []byte)) {
	t.Helper()
	seed := rand.Uint64()
	t.Logf("seed %d", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	for range 3000 {
		data := slices.Clone(sample)
		for edits := 1 + random.IntN(3); edits > 0 && len(data) > 0; edits-- {
			switch at := random.IntN(len(data)); random.IntN(5) {
			case 0:
				data = data[:at]
			case 1:
				data = slices.Delete(data, at, at+1)
			case 2:
				data = slices.Insert(data, at, 0xff, 0xff, 0xff, 0xff, byte(random.Uint32()))
			case 3:
				data[at] ^= 1 << random.IntN(8)
			default:
				data[at] = byte(random.Uint32())
			}
		}
		decode(data)
	}
}
