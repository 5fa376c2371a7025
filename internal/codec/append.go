package codec

import (
	"encoding/binary"
	"slices"
)

// Unsigned is a whole number that travels as a varint.
type Unsigned interface {
	~uint8 | ~uint32 | ~uint64 | ~int
}

// AppendUint appends a number that is not negative.
func AppendUint[T Unsigned](dst []byte, n T) []byte {
	return binary.AppendUvarint(dst, uint64(n))
}

// AppendInt appends a signed number.
func AppendInt(dst []byte, n int64) []byte { return binary.AppendVarint(dst, n) }

// AppendBool appends one byte.
func AppendBool(dst []byte, b bool) []byte {
	if b {
		return append(dst, 1)
	}
	return append(dst, 0)
}

// AppendBytes appends a length and the bytes.
func AppendBytes[T ~[]byte | ~string](dst []byte, b T) []byte {
	return append(AppendUint(dst, len(b)), b...)
}

// AppendList appends a count and each item.
func AppendList[T any](dst []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = AppendUint(dst, len(items))
	for _, item := range items {
		dst = appendItem(dst, item)
	}
	return dst
}

// AppendDeltas appends numbers as differences, which is short when they are nearly sorted.
func AppendDeltas(dst []byte, numbers []uint32) []byte {
	dst = slices.Grow(AppendUint(dst, len(numbers)), len(numbers))
	var last int64
	for _, n := range numbers {
		dst = AppendInt(dst, int64(n)-last)
		last = int64(n)
	}
	return dst
}
