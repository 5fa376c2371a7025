package detect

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
	const shrinkFactor = 4 // so that the copying costs less than the deletions that led to it
	if old := x.items; shrinkFactor*len(old) < x.peak {
		*x = index[K, V]{}
		for key, value := range old {
			x.put(key, value)
		}
	}
}
