package command

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// preferHugePages asks Linux to back so many bytes of the heap with huge pages, where it does so only on request.
// A graph job touches fresh memory and reads it at random, so faults and misses of small pages take much of its time.
//
// Go has no setting for this. But it reuses freed addresses, and the advice stays with them. Nothing is touched here,
// so the process grows only as it would have.
func preferHugePages(size int64) {
	var system unix.Sysinfo_t
	if unix.Sysinfo(&system) != nil {
		return
	}
	const share = 4                                                                                // of the free memory, so that the system cannot refuse the addresses
	addresses := make([]byte, min(uint64(size), uint64(system.Freeram)*uint64(system.Unit)/share)) //nolint:unconvert // the types differ by processor
	_ = unix.Madvise(addresses, unix.MADV_HUGEPAGE)                                                // it is only advice
	runtime.GC()
}
