package command

import (
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"syscall"
)

// Windows has its own numbers for a pipe that is closed, or closing.
const (
	windowsBrokenPipe syscall.Errno = 109
	windowsNoData     syscall.Errno = 232
)

// surviveClosedPipes turns the signal into an error, so that a temporary folder is still removed.
func surviveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// onlyClosedPipe reports whether all that went wrong is that the reader of standard output, such as head, has had enough.
func onlyClosedPipe(err error) bool {
	switch e := err.(type) { //nolint:errorlint // it unwraps by itself, to see every branch
	case *fs.PathError:
		return e.Path == os.Stdout.Name() && (errors.Is(e, syscall.EPIPE) ||
			runtime.GOOS == "windows" && (errors.Is(e, windowsBrokenPipe) || errors.Is(e, windowsNoData)))
	case interface{ Unwrap() []error }:
		return !slices.ContainsFunc(e.Unwrap(), func(err error) bool { return !onlyClosedPipe(err) })
	case interface{ Unwrap() error }:
		return onlyClosedPipe(e.Unwrap())
	}
	return false
}
