package textfile

import (
	"errors"
	"fmt"
	"strconv"
)

// Error is a fault in an input file. It reads "file:line: cause".
type Error struct {
	File  string
	Line  int // 0 when the fault belongs to no line
	Cause error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// Errorf returns an Error at the line that ReadLine returned last.
func (f *File) Errorf(format string, args ...any) error {
	return f.ErrorAt(f.line, format, args...)
}

// ErrorAt returns an Error at the given line, or at none if line is 0. If
// reading has failed it returns that failure instead: a cut-off stream is the
// cause of whatever a parser then finds missing.
func (f *File) ErrorAt(line int, format string, args ...any) error {
	if err := f.Err(); err != nil {
		return err
	}
	return f.locate(line, fmt.Errorf(format, args...))
}

// locate names the part that a line is in, unless cause has its place already.
func (f *File) locate(line int, cause error) error {
	if located, ok := errors.AsType[*Error](cause); ok {
		return located
	}
	if at := f.partAt(line); at >= 0 {
		return &Error{File: f.parts[at].label, Line: line - f.parts[at].firstLine + 1, Cause: cause}
	}
	return &Error{File: f.name, Line: line, Cause: cause}
}

// Quote renders input for a message: escaped, and cut if it is long.
func Quote[T string | []byte](text T) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}
