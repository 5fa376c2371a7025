package csr

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// inHugePages asks that the room of a large, new slice come in huge pages. First
// touching it in small ones takes a third of a sort. It is only advice, and may be refused.
func inHugePages[T uint16 | uint32 | float64](s []T) []T {
	var zero T
	size := cap(s) * int(unsafe.Sizeof(zero))
	if size >= 2*hugePage {
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size), syscall.MADV_HUGEPAGE)
	}
	return s
}
