package detect

import "iter"

// table maps non-zero keys to values by linear probing. Unlike a Go map, it
// updates in place, iterates in a repeatable order, and can give memory back.
type table[V any] struct {
	slots []slot[V]
	count int
}

type slot[V any] struct {
	key   uint64
	value V
}

const minSlots = 16

// mix spreads a key's bits, by the finalizer of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// find returns the index that holds key, or the empty one where it belongs.
func (t *table[V]) find(key uint64) uint64 {
	mask := uint64(len(t.slots) - 1)
	i := mix(key) & mask
	for t.slots[i].key != key && t.slots[i].key != 0 {
		i = (i + 1) & mask
	}
	return i
}

// get returns key's value or nil. The pointer is valid until the table changes.
func (t *table[V]) get(key uint64) *V {
	if t.count == 0 {
		return nil
	}
	if s := &t.slots[t.find(key)]; s.key != 0 {
		return &s.value
	}
	return nil
}

// put is get, but adds a zero value if key is missing.
func (t *table[V]) put(key uint64) *V {
	if 2*t.count >= len(t.slots) {
		t.resize(max(minSlots, 2*len(t.slots)))
	}
	s := &t.slots[t.find(key)]
	if s.key == 0 {
		s.key = key
		t.count++
	}
	return &s.value
}

// remove deletes key, which must be present.
func (t *table[V]) remove(key uint64) {
	mask := uint64(len(t.slots) - 1)
	hole := t.find(key)
	for i := (hole + 1) & mask; t.slots[i].key != 0; i = (i + 1) & mask {
		if home := mix(t.slots[i].key); (i-home)&mask >= (i-hole)&mask {
			t.slots[hole], hole = t.slots[i], i
		}
	}
	t.slots[hole] = slot[V]{}
	t.count--
}

// shrink gives back the memory of a mostly empty table.
func (t *table[V]) shrink() {
	size := len(t.slots)
	for size > minSlots && 8*t.count < size {
		size /= 2
	}
	if size < len(t.slots) {
		t.resize(size)
	}
}

func (t *table[V]) resize(size int) {
	old := t.slots
	t.slots = make([]slot[V], size)
	for _, s := range old {
		if s.key != 0 {
			t.slots[t.find(s.key)] = s
		}
	}
}

func (t *table[V]) all() iter.Seq2[uint64, *V] {
	return func(yield func(uint64, *V) bool) {
		for i := range t.slots {
			if s := &t.slots[i]; s.key != 0 && !yield(s.key, &s.value) {
				return
			}
		}
	}
}

// index is a Go map that can give memory back, which deleting alone does not.
type index[K comparable, V any] struct {
	items map[K]V
	peak  int
}

func (x *index[K, V]) put(key K, value V) {
	if x.items == nil {
		x.items = map[K]V{}
	}
	x.items[key] = value
	x.peak = max(x.peak, len(x.items))
}

func (x *index[K, V]) shrink() {
	if old := x.items; 4*len(old) < x.peak {
		*x = index[K, V]{}
		for key, value := range old {
			x.put(key, value)
		}
	}
}
