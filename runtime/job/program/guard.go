package program

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

// Misuse is a panic by which the framework refuses a call. It reads as a plain error.
type Misuse string

// abandonment is the panic that unwinds an update for [Frame.Abandon].
type abandonment struct{}

var errAbandoned = errors.New("the task was abandoned")

// Guard runs a user's code and turns its panic into an error.
func Guard(call func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case node.Stopped:
			panic(cause)
		case abandonment:
			err = errAbandoned
		case Misuse:
			err = errors.New(string(cause))
		default:
			err = fmt.Errorf("the program panicked%s: %v", panicSite(), cause)
		}
	}()
	return call()
}

// panicSite names the line that panicked, from within Guard's deferred call.
func panicSite() string {
	const ownFrames, searched = 3, 16
	callers := make([]uintptr, searched)
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") && !strings.HasPrefix(frame.Function, "internal/") {
			return fmt.Sprintf(" at %s:%d", path.Base(frame.File), frame.Line)
		}
	}
	return ""
}
