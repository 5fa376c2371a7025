package worker

import "math/bits"

// denseShare: a task that visits one in so many of the job's slots gets an entry for each.
const denseShare = 32

// slotIndex is a map from slots to small numbers. It is asked twice per edge, and a Go
// map there takes most of a task's time. Either form takes memory in proportion to the task.
type slotIndex struct {
	dense  []uint32 // by slot: the number plus one, or zero
	hashed []indexEntry
	shift  uint8
}

type indexEntry struct{ key, at uint32 } // the key is the slot plus one, so that zero is empty

// reset forgets the inserted slots, and makes room for up to so many visits.
func (x *slotIndex) reset(inserted []uint32, visits, slots int) {
	if x.dense == nil && visits*denseShare >= slots {
		x.dense, x.hashed = make([]uint32, slots), nil
	}
	if x.dense != nil {
		for _, slot := range inserted {
			x.dense[slot] = 0
		}
		return
	}
	sizeBits := bits.Len(uint(2 * visits))
	if 1<<sizeBits > cap(x.hashed) {
		x.hashed = make([]indexEntry, 1<<sizeBits)
	}
	x.hashed, x.shift = x.hashed[:1<<sizeBits], uint8(32-sizeBits)
	clear(x.hashed)
}

func (x *slotIndex) probe(slot uint32) *indexEntry {
	const goldenRatio = 0x9e3779b1
	for i := slot * goldenRatio >> (x.shift & 31); ; i = (i + 1) & uint32(len(x.hashed)-1) {
		if e := &x.hashed[i]; e.key == slot+1 || e.key == 0 {
			return e
		}
	}
}

// insert reports whether the slot is new.
func (x *slotIndex) insert(slot, at uint32) bool {
	if x.dense != nil {
		if x.dense[slot] != 0 {
			return false
		}
		x.dense[slot] = at + 1
		return true
	}
	e := x.probe(slot)
	if e.key != 0 {
		return false
	}
	*e = indexEntry{slot + 1, at}
	return true
}

func (x *slotIndex) find(slot uint32) uint32 {
	if x.dense != nil {
		return x.dense[slot] - 1
	}
	return x.probe(slot).at
}
