package communities

import (
	"math/bits"
	"slices"
	"sync"
)

// A link is the weight of a vertex's edges to a community, or to a part of one.
type link struct {
	group  int32
	weight float64
	// strength is that of the neighbours in the group, and so the least that the group's can be.
	strength float64
}

// links adds up a vertex's edges by group. Unlike a map it keeps their order, which a
// replay must repeat, and costs no allocation.
type links struct {
	all   []link
	slots []int32 // a hash table of places in all, counted from 1
}

var spareLinks = sync.Pool{New: func() any { return new(links) }}

// newLinks returns links with room for a group for each neighbour, and one more.
func newLinks(degree int) *links {
	l := spareLinks.Get().(*links)
	size := 2 << bits.Len(uint(degree))
	l.all = l.all[:0]
	l.slots = slices.Grow(l.slots[:0], size)[:size]
	clear(l.slots)
	return l
}

func (l *links) release() { spareLinks.Put(l) }

func (l *links) add(group int32, weight, strength float64) {
	slot := l.slot(group)
	if *slot == 0 {
		l.all = append(l.all, link{group: group})
		*slot = int32(len(l.all))
	}
	l.all[*slot-1].weight += weight
	l.all[*slot-1].strength += strength
}

// to returns the weight of the link to a group, which is 0 if there is none.
func (l *links) to(group int32) float64 {
	place := *l.slot(group)
	if place == 0 {
		return 0
	}
	return l.all[place-1].weight
}

func (l *links) slot(group int32) *int32 {
	const golden = 0x9e3779b97f4a7c15 // Fibonacci hashing
	mask := uint64(len(l.slots) - 1)
	for at := uint64(group) * golden >> 32; ; at++ {
		slot := &l.slots[at&mask]
		if *slot == 0 || l.all[*slot-1].group == group {
			return slot
		}
	}
}
