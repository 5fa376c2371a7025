package csr

import (
	"math/bits"
	"slices"
)

const (
	// Below this length, clearing the counts costs more than comparing does.
	leastRadixRow = 64
	digitBits     = 8
)

// sortRow sorts a row, and may use spare, which is as long, as scratch space.
func sortRow(row, spare []uint32) {
	if len(row) < leastRadixRow {
		slices.Sort(row)
		return
	}
	if slices.IsSorted(row) {
		return
	}
	from := row
	to := spare[:len(row)]
	width := bits.Len32(slices.Max(row))
	for shift := 0; shift < width; shift += digitBits {
		var cursors [1 << digitBits]uint32
		for _, target := range from {
			cursors[uint8(target>>shift)]++
		}
		countsToStarts(cursors[:])
		for _, target := range from {
			digit := uint8(target >> shift)
			to[cursors[digit]] = target
			cursors[digit]++
		}
		from, to = to, from
	}
	copy(row, from)
}
