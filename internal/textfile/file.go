package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// MaxLine is the longest line that ReadLine accepts, in bytes. An adjacency
// list keeps all of a hub's neighbours on one line, hence the size.
const MaxLine = 64 << 20

const firstBufferSize = 64 << 10

// File is an input being read as clean text.
type File struct {
	name     string
	dataName string
	encoding string
	text     io.Reader
	parts    []part     // none unless it is an archive or a folder
	cleaners []*cleaner // one for each part
	columns  []Column
	notes    []string
	closers  []func()

	storage []byte
	unread  []byte // a window on storage
	line    int    // lines consumed
	err     error  // what ended text: io.EOF or an *Error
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

// DataName returns the name whose extension tells the format: Name, or that of
// the file within an archive or a folder.
func (f *File) DataName() string { return f.dataName }

// Columns returns the columns of a Parquet file, and nil for any other. Its
// text is CSV with a header, a decimal point and no comments.
func (f *File) Columns() []Column { return f.columns }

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
	notes := slices.Clone(f.notes)
	if slices.ContainsFunc(f.cleaners, func(c *cleaner) bool { return c != nil && c.charset == windows1252 }) {
		notes = append(notes, "the text is not UTF-8 and was read as Windows-1252; if names look wrong, pass --encoding")
	}
	return notes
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
		searched = len(f.unread)
		if searched > MaxLine {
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
	f.err = f.locate(line, withoutPath(cause))
}
