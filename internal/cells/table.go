package cells

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/internal/hashing"
)

// entriesPerBucket is the mean at which a table grows.
const entriesPerBucket = 2

// Table is a map of bytes that lives in the Edits column, so that it is journaled, fed and
// snapshotted like any other cell. Cell 0 counts the entries, and each other cell is a bucket.
// It grows by linear hashing, a bucket at a time, so no step costs time in proportion to its size.
type Table struct{ *Draft }

// Get returns a key's value, or nil. The value never changes, and the caller must not change it.
func (t Table) Get(key []byte) []byte {
	if t.Lens[Edits] == 0 {
		return nil
	}
	for r := codec.NewReader(t.Value(t.bucketOf(key))); r.More() && r.Err() == nil; {
		stored := r.Bytes()
		value := r.Bytes()
		if bytes.Equal(stored, key) {
			return value
		}
	}
	return nil
}

// Keys yields every key.
func (t Table) Keys(yield func(key []byte) bool) {
	for bucket := 1; bucket < t.Lens[Edits]; bucket++ {
		for r := codec.NewReader(t.Value(Edits.At(uint32(bucket)))); r.More() && r.Err() == nil; r.Bytes() {
			if !yield(r.Bytes()) {
				return
			}
		}
	}
}

// Put sets a key's value. An empty one removes the key.
func (t Table) Put(key, value []byte) {
	t.Grow(Edits, 2)
	cell := t.bucketOf(key)
	before := t.Value(cell)
	bucket := appendChosen(make([]byte, 0, len(before)+len(key)+len(value)+2*binary.MaxVarintLen32), before, func(stored []byte) bool {
		return !bytes.Equal(stored, key)
	})
	entries := int(codec.NewReader(t.Value(Edits.At(0))).Uint())
	if len(bucket) < len(before) {
		entries--
	}
	if len(value) > 0 {
		entries++
		bucket = appendEntry(bucket, key, value)
	}
	t.Set(cell, bucket)
	t.Set(Edits.At(0), codec.AppendUint(nil, entries))
	if entries > entriesPerBucket*t.buckets() {
		t.addBucket()
	}
}

func (t Table) buckets() int { return t.Lens[Edits] - 1 }

// bucketOf uses as many bits of the hash as number the buckets, and one fewer for a bucket that is yet to come.
func (t Table) bucketOf(key []byte) uint32 {
	hash := uint64(len(key))
	for _, b := range key {
		hash = (hash ^ uint64(b)) * 0x100000001b3 // as in FNV-1a
	}
	span := uint64(1) << bits.Len(uint(t.buckets()-1))
	index := hashing.Mix(hash) & (span - 1)
	if index >= uint64(t.buckets()) {
		index -= span / 2
	}
	return Edits.At(uint32(index) + 1)
}

func (t Table) addBucket() {
	index := uint32(t.buckets())
	added := Edits.At(index + 1)
	split := added - 1<<(bits.Len32(index)-1)
	t.Grow(Edits, t.Lens[Edits]+1)
	both := t.Value(split)
	for _, cell := range [...]uint32{split, added} {
		t.Set(cell, appendChosen(nil, both, func(key []byte) bool { return t.bucketOf(key) == cell }))
	}
}

func appendChosen(dst, bucket []byte, choose func(key []byte) bool) []byte {
	for r := codec.NewReader(bucket); r.More() && r.Err() == nil; {
		key := r.Bytes()
		value := r.Bytes()
		if choose(key) {
			dst = appendEntry(dst, key, value)
		}
	}
	return dst
}

func appendEntry(bucket, key, value []byte) []byte {
	return codec.AppendBytes(codec.AppendBytes(bucket, key), value)
}
