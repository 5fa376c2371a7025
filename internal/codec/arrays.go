package codec

import (
	"encoding/binary"
	"math"
	"runtime"
	"slices"
	"unsafe"
)

// sharesLayout says that stored arrays can be used where they lie: these processors are
// little-endian, and load from any address.
const sharesLayout = runtime.GOARCH == "amd64" || runtime.GOARCH == "arm64"

// Fixed is a number that travels at its full width.
type Fixed interface{ uint32 | int32 | float64 }

func memoryOf[T Fixed](numbers []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers)*int(unsafe.Sizeof(T(0))))
}

// AppendArray appends a count and numbers at their full width, which is quickest when they are scattered.
func AppendArray[T Fixed](dst []byte, numbers []T) []byte {
	dst = AppendUint(dst, len(numbers))
	if sharesLayout {
		return append(dst, memoryOf(numbers)...)
	}
	dst, _ = binary.Append(dst, binary.LittleEndian, numbers) // it takes every Fixed
	return dst
}

// Array reads what AppendArray wrote. The result may alias the reader's bytes.
func Array[T Fixed](r *Reader) []T {
	width := int(unsafe.Sizeof(T(0)))
	count := r.Count(width)
	packed := r.Take(count * width)
	if len(packed) == 0 {
		return nil
	}
	if sharesLayout {
		return unsafe.Slice((*T)(unsafe.Pointer(&packed[0])), count)
	}
	numbers := make([]T, count)
	_, _ = binary.Decode(packed, binary.LittleEndian, numbers) // the lengths match
	return numbers
}

const (
	// longestRun bounds what a few malformed bytes can make a reader allocate.
	longestRun = 256
	// leastMeanRun is the length from which runs are shorter than an array, and as quick.
	leastMeanRun = 4
)

// RunsSize guesses, from the first and last number, how many bytes AppendRuns takes.
func RunsSize(numbers []uint32) int {
	const word, run = 4, 7 // bytes
	if last := len(numbers) - 1; last >= 0 && int(numbers[last]-numbers[0]) == last {
		return run * (1 + last/longestRun)
	}
	return word * len(numbers)
}

// AppendRuns appends numbers as runs of consecutive ones, or as an array if they are scattered.
func AppendRuns(dst []byte, numbers []uint32) []byte {
	start := len(dst)
	dst = AppendBool(dst, false) // not scattered, until they prove to be
	dst = AppendUint(dst, len(numbers))
	for rest, runs := numbers, 0; len(rest) > 0; runs++ {
		if runs*leastMeanRun >= len(numbers) {
			dst = AppendBool(dst[:start], true)
			return AppendArray(dst, numbers)
		}
		length := RunLength(rest[:min(len(rest), longestRun)])
		dst = AppendUint(dst, rest[0])
		dst = AppendUint(dst, length-1)
		rest = rest[length:]
	}
	return dst
}

// RunLength returns how many numbers, of at least one, count up by one from the first.
func RunLength(numbers []uint32) int {
	first := numbers[0]
	for i, number := range numbers {
		if number != first+uint32(i) {
			return i
		}
	}
	return len(numbers)
}

// Runs reads what AppendRuns wrote, into the memory of dst.
func (r *Reader) Runs(dst []uint32) []uint32 {
	dst = dst[:0]
	if scattered := r.Bool(); scattered {
		return append(dst, Array[uint32](r)...)
	}
	count := int(r.Below(uint64(min(len(r.data)*longestRun, math.MaxInt32))))
	dst = slices.Grow(dst, count)
	for len(dst) < count && r.err == nil {
		first := r.Uint32()
		length := 1 + uint32(r.Below(longestRun))
		filled := len(dst)
		dst = slices.Grow(dst, int(length))[:filled+int(length)]
		run := dst[filled:]
		for offset := range run {
			run[offset] = first + uint32(offset)
		}
	}
	r.Require(len(dst) == count)
	return dst
}
