package codec

import (
	"math/rand/v2"
	"slices"
)

const (
	mangledCopies = 3000
	mostEdits     = 3 // of one copy
)

// Mangle gives decode many damaged copies of a sample, as a quick fuzz test. It logs its seed to the test.
func Mangle(test interface{ Logf(string, ...any) }, sample []byte, decode func(damaged []byte)) {
	seed := rand.Uint64()
	test.Logf("seed %d", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	for range mangledCopies {
		data := slices.Clone(sample)
		for edits := 1 + random.IntN(mostEdits); edits > 0 && len(data) > 0; edits-- {
			data = damage(data, random)
		}
		decode(data)
	}
}

func damage(data []byte, random *rand.Rand) []byte {
	at := random.IntN(len(data))
	switch random.IntN(5) {
	case 0:
		return data[:at]
	case 1:
		return slices.Delete(data, at, at+1)
	case 2:
		return slices.Insert(data, at, 0xff, 0xff, 0xff, 0xff, byte(random.Uint32())) // a huge varint
	case 3:
		data[at] ^= 1 << random.IntN(8)
	default:
		data[at] = byte(random.Uint32())
	}
	return data
}
