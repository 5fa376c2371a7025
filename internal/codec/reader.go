package codec

import (
	"errors"
	"fmt"
	"math"
)

// ErrMalformed reports bytes that are cut short, too long or out of range.
var ErrMalformed = errors.New("malformed data")

// Reader consumes a byte slice. After the first fault every read returns zero,
// so a decoder checks once, with End.
type Reader struct {
	data []byte
	at   int
	err  error
}

// NewReader reads data, which the values that it returns may alias.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

// Version checks the format version that leads the data.
func (r *Reader) Version(format string, want uint64) {
	if got := r.Uint(); r.err == nil && got != want {
		r.fail(fmt.Errorf("%s has format version %d, and this build reads version %d", format, got, want))
	}
}

// VersionUpTo reads the format version that leads the data, which may be any from 1 to the latest.
func (r *Reader) VersionUpTo(format string, latest uint64) uint64 {
	got := r.Uint()
	if r.err == nil && (got == 0 || got > latest) {
		r.fail(fmt.Errorf("%s has format version %d, and this build reads version %d and earlier", format, got, latest))
	}
	return got
}

// Require marks the data as malformed unless ok holds.
func (r *Reader) Require(ok bool) {
	if !ok {
		r.fail(ErrMalformed)
	}
}

func (r *Reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.at = len(r.data)
}

// More reports whether bytes remain.
func (r *Reader) More() bool { return r.at < len(r.data) }

// Err returns the first fault so far.
func (r *Reader) Err() error { return r.err }

// End returns the first fault, counting unread bytes as one.
func (r *Reader) End() error {
	r.Require(!r.More())
	return r.err
}

// Uint reads a varint.
func (r *Reader) Uint() uint64 {
	var n uint64
	for at, shift := r.at, uint(0); at < len(r.data) && shift < 64; at, shift = at+1, shift+7 {
		b := r.data[at]
		n |= uint64(b&0x7f) << (shift & 63)
		if b < 0x80 {
			r.at = at + 1
			return n
		}
	}
	r.fail(ErrMalformed)
	return 0
}

// Below reads a varint that must be less than limit.
func (r *Reader) Below(limit uint64) uint64 {
	n := r.Uint()
	if n >= limit {
		r.fail(ErrMalformed)
		return 0
	}
	return n
}

// AddUints reads a varint of at most 32 bits for each sum, and adds it. Most are one byte, which takes no call.
func (r *Reader) AddUints(sums []uint64) {
	for i := range sums {
		if at := r.at; at < len(r.data) && r.data[at] < 0x80 {
			sums[i] += uint64(r.data[at])
			r.at = at + 1
		} else {
			sums[i] += uint64(r.Uint32())
		}
	}
}

// Uint32 reads a varint of at most 32 bits.
func (r *Reader) Uint32() uint32 { return uint32(r.Below(1 << 32)) }

// Size reads a varint that fits an int on every platform.
func (r *Reader) Size() int { return int(r.Below(math.MaxInt32)) }

// Int reads a signed varint.
func (r *Reader) Int() int64 {
	n := r.Uint()
	return int64(n>>1) ^ -int64(n&1)
}

// Bool reads one byte.
func (r *Reader) Bool() bool { return r.Below(2) == 1 }

// Count reads a number of items that take at least itemSize bytes each.
func (r *Reader) Count(itemSize int) int {
	n := r.Uint()
	if left := uint64(len(r.data) - r.at); n > left || n*uint64(itemSize) > left {
		r.fail(ErrMalformed)
		return 0
	}
	return int(n)
}

// Take reads the next n bytes.
func (r *Reader) Take(n int) []byte {
	if n > len(r.data)-r.at {
		r.fail(ErrMalformed)
		return nil
	}
	r.at += n
	return r.data[r.at-n : r.at : r.at]
}

// Bytes reads a length and that many bytes.
func (r *Reader) Bytes() []byte { return r.Take(r.Count(1)) }

// Text reads a length and that many bytes as a string.
func (r *Reader) Text() string { return string(r.Bytes()) }

// List reads what AppendList wrote.
func List[T any](r *Reader, readItem func(*Reader) T) []T {
	var items []T
	for n := r.Count(1); n > 0 && r.err == nil; n-- {
		items = append(items, readItem(r))
	}
	return items
}

// Deltas reads what AppendDeltas wrote.
func (r *Reader) Deltas() []uint32 {
	numbers := make([]uint32, r.Count(1))
	var last int64
	for i := range numbers {
		last += r.Int()
		r.Require(last >= 0 && last <= math.MaxUint32)
		numbers[i] = uint32(last)
	}
	return numbers
}
