package names

import "math"

const (
	// Batch is the most keys that FindAll takes.
	Batch = 512
	// NoNumber is the Number of a Key that is not a small number in plain decimal.
	NoNumber = math.MaxUint32
	// Unknown is what FindAll gives for a name that the table lacks.
	Unknown = math.MaxUint32
)

// Key is a name within some text.
type Key struct{ Start, End, Number uint32 }

// In returns the name.
func (k Key) In(text []byte) string { return View(text[k.Start:k.End]) }

// FindAll is Find for many keys. It goes through them once for each load that
// would miss the cache, so that the misses overlap. Calls may run at once.
func (t *Table) FindAll(text []byte, keys []Key, indices []uint32) {
	var hashed [Batch]uint16 // places in keys
	count := 0
	for i, key := range keys {
		if int64(key.Number) < int64(len(t.numbers)) {
			indices[i] = t.numbers[key.Number] - 1
			continue
		}
		indices[i] = Unknown
		hashed[count] = uint16(i)
		count++
	}
	if count > 0 && len(t.slots) > 0 {
		t.findHashed(text, keys, indices, hashed[:count])
	}
}

func (t *Table) findHashed(text []byte, keys []Key, indices []uint32, places []uint16) {
	var hashes [Batch]uint32
	var slots [Batch]uint64
	var candidates [Batch]string
	var firstBytes [Batch]byte
	for i, at := range places {
		hashes[i] = hash(keys[at].In(text))
	}
	mask := uint32(len(t.slots) - 1)
	for i := range places {
		slots[i] = t.slots[hashes[i]&mask]
	}
	for i := range places {
		for at := hashes[i] + 1; slots[i] != 0 && uint32(slots[i]>>32) != hashes[i]; at++ {
			slots[i] = t.slots[at&mask]
		}
	}
	for i := range places {
		if slots[i] != 0 {
			candidates[i] = t.At(int(uint32(slots[i]) - 1))
		}
	}
	for i := range places {
		if candidates[i] != "" {
			firstBytes[i] = candidates[i][0]
		}
	}
	for i, at := range places {
		name := keys[at].In(text)
		if slots[i] == 0 {
			continue
		}
		if firstBytes[i] == name[0] && candidates[i] == name {
			indices[at] = uint32(slots[i]) - 1
		} else if index, found := t.probe(hashes[i], name); found {
			indices[at] = index
		}
	}
}
