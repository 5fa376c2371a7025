package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// MaxLine is the longest line that ReadLine accepts, in bytes. An adjacency
// list keeps all of a hub's neighbours on one line, hence the size.
const MaxLine = 64 << 20

const firstBufferSize = 64 << 10

// File is an input being read as clean text.
type File struct {
	name    string
	text    io.Reader
	cleaner *cleaner
	closers []func()

	storage []byte
	unread  []byte // a window on storage
	line    int    // lines consumed
	err     error  // what ended text: io.EOF or an *Error
}

// Open opens path, or standard input if path is "-". The encoding is a name
// such as "shift_jis", or empty to detect it. A byte-order mark outranks it.
func Open(path, encoding string) (*File, error) {
	if path == "-" {
		return New(os.Stdin, "standard input", encoding)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Cause: withoutPath(err)}
	}
	f, err := New(file, path, encoding)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	f.closers = append(f.closers, func() { _ = file.Close() })
	return f, nil
}

// New is Open for a stream, which it never closes. Errors carry name.
func New(r io.Reader, name, encoding string) (*File, error) {
	unpacked, release, err := unpack(r)
	if err != nil {
		return nil, &Error{File: name, Cause: withoutPath(err)}
	}
	text, cleaner, err := decode(unpacked, encoding)
	if err != nil {
		release()
		return nil, &Error{File: name, Cause: err}
	}
	return &File{name: name, text: text, cleaner: cleaner, closers: []func(){release}}, nil
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Close releases the file. Nothing was written, so it cannot fail.
func (f *File) Close() {
	for _, release := range f.closers {
		release()
	}
	f.closers = nil
}

// Name returns the name that errors carry.
func (f *File) Name() string { return f.name }

// Line returns how many lines have been consumed, which is the number of the
// line that ReadLine returned last.
func (f *File) Line() int { return f.line }

// Err returns the failure that ended reading early, if any.
func (f *File) Err() error {
	if errors.Is(f.err, io.EOF) {
		return nil
	}
	return f.err
}

// Notes returns what was assumed about the text read so far, to tell the user.
func (f *File) Notes() []string {
	if f.cleaner.charset == windows1252 {
		return []string{"the text is not UTF-8 and was read as Windows-1252; if names look wrong, pass --encoding"}
	}
	return nil
}

// ReadLine returns the next line without its end, valid until the next call
// on f. When it returns false, check Err.
func (f *File) ReadLine() ([]byte, bool) {
	for searched := 0; ; {
		if i := bytes.IndexByte(f.unread[searched:], '\n'); i >= 0 && searched+i <= MaxLine {
			line := f.unread[:searched+i]
			f.unread = f.unread[searched+i+1:]
			f.line++
			return line, true
		}
		if searched = len(f.unread); searched > MaxLine {
			f.fail(f.line+1, fmt.Errorf("the line is longer than the limit of %d MiB", MaxLine>>20))
		}
		if !f.fill() {
			break
		}
	}
	if f.Err() != nil || len(f.unread) == 0 {
		return nil, false
	}
	line := f.unread
	f.unread = nil
	f.line++
	return line, true
}

// Read implements io.Reader.
func (f *File) Read(p []byte) (int, error) {
	if len(f.unread) == 0 && !f.fill() {
		return 0, f.err
	}
	n := copy(p, f.unread)
	f.Discard(n)
	return n, nil
}

// Peek returns the text ahead without consuming it: at least n bytes, unless
// the text ends or fails sooner. It is valid until the next call on f.
func (f *File) Peek(n int) []byte {
	for len(f.unread) < n && f.fill() {
	}
	return f.unread
}

// Discard consumes the first n bytes of what Peek returned.
func (f *File) Discard(n int) {
	f.line += bytes.Count(f.unread[:n], []byte{'\n'})
	f.unread = f.unread[n:]
}

// fill adds to unread, and reports whether it could.
func (f *File) fill() bool {
	if f.err != nil {
		return false
	}
	if len(f.unread) == cap(f.unread) {
		if 2*len(f.unread) >= len(f.storage) {
			f.storage = make([]byte, max(firstBufferSize, min(2*len(f.storage), len(f.unread)+MaxLine/2)))
		}
		f.unread = f.storage[:copy(f.storage, f.unread)]
	}
	n, err := io.ReadAtLeast(f.text, f.unread[len(f.unread):cap(f.unread)], 1)
	f.unread = f.unread[:len(f.unread)+n]
	if errors.Is(err, io.EOF) {
		f.err = io.EOF
	} else if err != nil {
		f.fail(f.line+bytes.Count(f.unread, []byte{'\n'})+1, err)
	}
	return n > 0
}

func (f *File) fail(line int, cause error) {
	f.err = &Error{File: f.name, Line: line, Cause: withoutPath(cause)}
}
