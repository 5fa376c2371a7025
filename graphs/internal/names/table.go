package names

import (
	"fmt"
	"hash/maphash"
	"math"
	"math/bits"
)

const (
	// MaxCount is the most names that a Table holds.
	MaxCount = 500_000_000
	// MaxLength is the longest name, in bytes.
	MaxLength = 64 << 10
	// MaxDigits is the length of the longest name that counts as a number.
	MaxDigits = 9
)

// The array of numbers may have minNumbers entries plus numbersPerName for
// each name, so that a few large numbers cannot make it huge.
const (
	minNumbers     = 1 << 16
	numbersPerName = 16
)

var seed = maphash.MakeSeed()

// Table gives each distinct name an index. Names that are small numbers in
// plain decimal ("7", but not "007") index an array; the others are hashed.
// The zero Table is empty.
type Table struct {
	List
	numbers []uint32 // index+1 by number; holds every number below its length
	slots   []uint64 // open addressing: hash<<32 | index+1
	hashed  int
	err     error
}

// Index returns a Table that finds the names of l, which must be distinct.
func Index(l List) *Table {
	t := &Table{List: l}
	for i := range l.Len() {
		if n, ok := number(l.At(i)); ok && t.covers(n) {
			t.numbers[n] = uint32(i + 1)
		} else {
			t.insert(hash(l.At(i)), uint32(i))
		}
	}
	return t
}

// Err returns the first limit that was passed. From then on, the indices that
// Add returns mean nothing.
func (t *Table) Err() error { return t.err }

// Find returns the index of name.
func (t *Table) Find(name string) (uint32, bool) {
	if n, ok := number(name); ok && int(n) < len(t.numbers) {
		return t.numbers[n] - 1, t.numbers[n] != 0
	}
	return t.probe(hash(name), name)
}

// Add returns the index of name, which it copies if it is new.
func (t *Table) Add(name string) uint32 {
	n, isNumber := number(name)
	return t.add(name, n, isNumber)
}

func (t *Table) add(name string, n uint32, isNumber bool) uint32 {
	if isNumber && t.covers(n) {
		if t.numbers[n] == 0 && t.store(name) {
			t.numbers[n] = uint32(t.Len())
		}
		return t.numbers[n] - 1
	}
	h := hash(name)
	i, found := t.probe(h, name)
	if !found && t.store(name) {
		i = uint32(t.Len() - 1)
		t.insert(h, i)
	}
	return i
}

// AddKey is Add for a name within text.
func (t *Table) AddKey(text []byte, key Key) uint32 {
	return t.add(key.In(text), key.Number, key.Number != NoNumber)
}

func (t *Table) store(name string) bool {
	switch {
	case t.err != nil:
	case len(name) > MaxLength:
		t.err = fmt.Errorf("a vertex name of %d bytes is longer than the limit of %d", len(name), MaxLength)
	case t.Len() == MaxCount:
		t.err = fmt.Errorf("the graph has more vertices than the limit of %d", MaxCount)
	case uint64(len(t.arena)+len(name)) > math.MaxUint32:
		t.err = fmt.Errorf("the vertex names together pass the limit of %d GiB", (math.MaxUint32+1)>>30)
	default:
		t.Push(name)
	}
	return t.err == nil
}

// covers reports whether n has a place in numbers, making one if it may.
func (t *Table) covers(n uint32) bool {
	return int(n) < len(t.numbers) || t.widen(n)
}

func (t *Table) widen(n uint32) bool {
	size := 1 << bits.Len32(n)
	if size > minNumbers+numbersPerName*t.Len() {
		return false
	}
	t.numbers = append(make([]uint32, 0, size), t.numbers...)[:size]
	for _, slot := range t.slots {
		if slot == 0 {
			continue
		}
		if m, ok := number(t.At(int(uint32(slot) - 1))); ok && int(m) < size {
			t.numbers[m] = uint32(slot)
		}
	}
	return true
}

func (t *Table) probe(h uint32, name string) (uint32, bool) {
	if len(t.slots) == 0 {
		return 0, false
	}
	mask := uint32(len(t.slots) - 1)
	for at := h & mask; t.slots[at] != 0; at = (at + 1) & mask {
		if slot := t.slots[at]; uint32(slot>>32) == h && t.At(int(uint32(slot)-1)) == name {
			return uint32(slot) - 1, true
		}
	}
	return 0, false
}

func (t *Table) insert(h, index uint32) {
	t.hashed++
	if 3*t.hashed > 2*len(t.slots) {
		old := t.slots
		t.slots = make([]uint64, max(16, 2*len(old)))
		for _, slot := range old {
			if slot != 0 {
				t.place(slot)
			}
		}
	}
	t.place(uint64(h)<<32 | uint64(index+1))
}

func (t *Table) place(slot uint64) {
	mask := uint32(len(t.slots) - 1)
	at := uint32(slot>>32) & mask
	for t.slots[at] != 0 {
		at = (at + 1) & mask
	}
	t.slots[at] = slot
}

func hash(name string) uint32 { return uint32(maphash.String(seed, name)) }

// number returns the value of a name in plain decimal.
func number(name string) (n uint32, ok bool) {
	if len(name) == 0 || len(name) > MaxDigits || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + uint32(digit)
	}
	return n, true
}
