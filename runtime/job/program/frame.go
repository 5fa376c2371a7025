package program

import (
	"fmt"
	"runtime"
	"strings"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

// Memory is an update's view of the cells. It records what is read and defers what is written.
type Memory interface {
	// Read returns a value that holds until the next Write.
	Read(slot uint32) []byte
	// Write copies a value. It counts as a read too.
	Write(slot uint32, value []byte)
}

// Graph gives the block that holds a position, waiting for it if it must.
type Graph interface {
	Block(position uint32) *blocks.Block
}

// Frame is all that an update can see and leave behind.
type Frame struct {
	Spec   *job.Spec
	Graph  Graph
	Memory Memory
	Round  int
	Totals []byte

	Vertex        uint32
	Arcs          blocks.Arcs
	Signals       []certifier.Signal
	Contributions []byte
}

// Run updates one vertex. It returns the program's error or panic, with the vertex's name, or "".
func (f *Frame) Run(update func() error, vertex uint32) (failure string) {
	block := f.Graph.Block(vertex)
	f.Vertex, f.Arcs = vertex, block.Arcs(vertex)
	f.Signals, f.Contributions = f.Signals[:0], f.Contributions[:0]
	if err := Guard(update); err != nil {
		return fmt.Sprintf("vertex %q: %v", block.Name(vertex), err)
	}
	return ""
}

// Slots calls visit with each cell that an update of a vertex may touch, its own aside.
func Slots(spec *job.Spec, vertex uint32, arcs *blocks.Arcs, visit func(slot uint32)) {
	for _, target := range arcs.Targets {
		visit(target)
	}
	if !arcs.HasEdgeData() {
		return
	}
	for i := range arcs.Targets {
		for _, direction := range [...]byte{blocks.Out, blocks.In} {
			if arcs.Direction(i)&direction != 0 {
				visit(uint32(spec.Graph.Vertices) + arcs.EdgeCell(vertex, i, direction))
			}
		}
	}
}

// Misuse is a panic by which the framework refuses a call. It reads as a plain error.
type Misuse string

// Guard runs a user's code and turns its panic into an error.
func Guard(call func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case node.Stopped:
			panic(cause)
		case Misuse:
			err = fmt.Errorf("%s", string(cause))
		default:
			err = fmt.Errorf("the program panicked%s: %v", panicSite(), cause)
		}
	}()
	return call()
}

// panicSite names the line that panicked, from within Guard's deferred call.
func panicSite() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") && !strings.HasPrefix(frame.Function, "internal/") {
			return fmt.Sprintf(" at %s:%d", frame.File[strings.LastIndexByte(frame.File, '/')+1:], frame.Line)
		}
	}
	return ""
}
