package command

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// garbagePercent is how far the heap may outgrow its live data. Nearly all of it is arrays
	// without pointers, which cost the collector little, so Go's default of 100 only wastes memory.
	garbagePercent = 40
	ballastBytes   = 48 << 20

	// A job's heap is up to about heapPerByte times its graph file. A file under leastTuned gains nothing from huge pages.
	heapPerByte = 12
	leastTuned  = 1 << 20
)

// ballast is never touched, and so takes no memory. It keeps the collector from running all the time in a small job.
var ballast []byte

// collectEarly leaves a user's own GOGC alone.
func collectEarly() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(garbagePercent)
		ballast = make([]byte, ballastBytes)
		runtime.KeepAlive(ballast) // or it would count as unused
	}
}

// readyHeapFor is called before a graph file is read.
func readyHeapFor(path string) {
	if file, err := os.Stat(path); err == nil && file.Size() >= leastTuned {
		preferHugePages(heapPerByte * file.Size())
	}
}
