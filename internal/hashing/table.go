package hashing

import "iter"

// Table maps non-zero keys to values by linear probing. Unlike a Go map, it
// updates in place, iterates in a repeatable order, and can give memory back.
type Table[V any] struct {
	slots []slot[V]
	count int
}

type slot[V any] struct {
	key   uint64
	value V
}

const (
	minSlots = 16
	// A table doubles at half full and shrinks below an eighth, so that it never does both in turn.
	fullSlotsPerKey   = 2
	sparseSlotsPerKey = 8
)

// find returns the index that holds key, or the empty one where it belongs.
func (t *Table[V]) find(key uint64) uint64 {
	mask := uint64(len(t.slots) - 1)
	i := Mix(key) & mask
	for t.slots[i].key != key && t.slots[i].key != 0 {
		i = (i + 1) & mask
	}
	return i
}

// Get returns key's value or nil. The pointer is valid until the table changes.
func (t *Table[V]) Get(key uint64) *V {
	if t.count == 0 {
		return nil
	}
	if s := &t.slots[t.find(key)]; s.key != 0 {
		return &s.value
	}
	return nil
}

// Put is Get, but adds a zero value if key is missing.
func (t *Table[V]) Put(key uint64) *V {
	if fullSlotsPerKey*t.count >= len(t.slots) {
		t.resize(max(minSlots, 2*len(t.slots)))
	}
	s := &t.slots[t.find(key)]
	if s.key == 0 {
		s.key = key
		t.count++
	}
	return &s.value
}

// Remove deletes key, which must be present.
func (t *Table[V]) Remove(key uint64) {
	mask := uint64(len(t.slots) - 1)
	hole := t.find(key)
	for i := (hole + 1) & mask; t.slots[i].key != 0; i = (i + 1) & mask {
		// A key moves into the hole only if the hole is on its way from home, or find would miss it.
		if home := Mix(t.slots[i].key); (i-home)&mask >= (i-hole)&mask {
			t.slots[hole] = t.slots[i]
			hole = i
		}
	}
	t.slots[hole] = slot[V]{}
	t.count--
}

// Shrink gives back the memory of a mostly empty table.
func (t *Table[V]) Shrink() {
	size := len(t.slots)
	for size > minSlots && sparseSlotsPerKey*t.count < size {
		size /= 2
	}
	if size < len(t.slots) {
		t.resize(size)
	}
}

func (t *Table[V]) resize(size int) {
	old := t.slots
	t.slots = make([]slot[V], size)
	for _, s := range old {
		if s.key != 0 {
			t.slots[t.find(s.key)] = s
		}
	}
}

// Len returns the number of keys.
func (t *Table[V]) Len() int { return t.count }

// All yields each key with its value.
func (t *Table[V]) All() iter.Seq2[uint64, *V] {
	return func(yield func(uint64, *V) bool) {
		for i := range t.slots {
			if s := &t.slots[i]; s.key != 0 && !yield(s.key, &s.value) {
				return
			}
		}
	}
}
