package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
)

// Open opens a file or a folder of part files, or standard input if path is
// "-". The encoding is a name such as "shift_jis", or empty to detect it. A
// byte-order mark outranks it.
func Open(path, encoding string) (*File, error) {
	if path == "-" {
		return New(os.Stdin, "standard input", encoding)
	}
	f := &File{name: path, dataName: path, encoding: encoding}
	return f.opened(f.openPath(path))
}

// New is Open for a stream, which it never closes. Errors carry name.
func New(r io.Reader, name, encoding string) (*File, error) {
	f := &File{name: name, dataName: name, encoding: encoding}
	return f.opened(f.openStream(r))
}

func (f *File) opened(err error) (*File, error) {
	if err != nil {
		f.Close()
		return nil, f.locate(0, withoutPath(err))
	}
	return f, nil
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func newInput() *input { return &input{unpacked: map[string]int64{}} }

func (f *File) openPath(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	f.closers = append(f.closers, func() { _ = file.Close() })
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if !info.IsDir() {
		return f.openStream(file)
	}
	next, err := f.folderMembers(path)
	if err != nil {
		return err
	}
	return f.join(next)
}

func (f *File) openStream(r io.Reader) error {
	in := newInput()
	f.closers = append(f.closers, in.close)
	source := countingReader{r, in}
	plain, head, err := in.decompress(source)
	switch {
	case err != nil:
		return err
	case isTar(head):
		return f.join(in.tarMembers(f.name, plain))
	case !isZip(head):
		f.text, err = f.toText(in, source, plain, head)
		return err
	}
	data, err := in.whole(source, plain, head)
	if err != nil {
		return err
	}
	next, err := in.zipMembers(f.name, data)
	if err != nil {
		return err
	}
	return f.join(next)
}

// toText returns the clean text of plain, which was unpacked from source and starts with head.
func (f *File) toText(in *input, source io.Reader, plain *bufio.Reader, head string) (io.Reader, error) {
	if !isParquet(head) {
		text, cleaner, err := decode(plain, head, f.encoding)
		f.cleaners = append(f.cleaners, cleaner)
		return text, err
	}
	data, err := in.whole(source, plain, head)
	if err != nil {
		return nil, err
	}
	table, err := openParquet(data, in.allowance())
	if err != nil {
		return nil, err
	}
	if f.columns == nil {
		f.columns = table.described()
		f.notes = append(f.notes, table.notes...)
	}
	return newCleanReader(&unpacker{input: in, method: "Parquet", r: table}, &cleaner{charset: utf8Only}), nil
}

// whole gives random access to plain. A file that lies on disk as it is stays
// there, and anything else is read into memory.
func (in *input) whole(source, plain io.Reader, head string) (*io.SectionReader, error) {
	counted, _ := source.(countingReader)
	if file, ok := counted.r.(*os.File); ok {
		info, err := file.Stat()
		onDisk := make([]byte, len(head))
		if err == nil && info.Mode().IsRegular() {
			_, err = file.ReadAt(onDisk, 0)
		}
		if err == nil && string(onDisk) == head {
			in.packed = info.Size()
			return io.NewSectionReader(file, 0, info.Size()), nil
		}
	}
	data, err := io.ReadAll(plain)
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

// A part is a member whose text has been reached.
type part struct {
	label     string
	firstLine int
}

// joiner reads the members of an archive or a folder end to end.
type joiner struct {
	file    *File
	next    members
	current io.Reader
	lines   int
	midLine bool
}

func (f *File) join(next members) error {
	j := &joiner{file: f, next: next}
	f.text = j
	err := j.advance()
	if errors.Is(err, io.EOF) {
		return errNoMember
	}
	return err
}

func (j *joiner) advance() error {
	f := j.file
	m, err := j.next()
	if errors.Is(err, io.EOF) {
		return err
	} else if err != nil {
		return (&File{name: f.name}).locate(0, err) // the fault is in no one member
	}
	if len(f.parts) == 0 {
		f.dataName = m.name
	}
	f.parts = append(f.parts, part{label: m.label, firstLine: j.lines + 1})
	plain, head, err := m.input.decompress(m.Reader)
	if err == nil {
		j.current, err = f.toText(m.input, m.Reader, plain, head)
	}
	if err != nil {
		return &Error{File: m.label, Cause: err}
	}
	return nil
}

func (j *joiner) Read(p []byte) (int, error) {
	for {
		n, err := j.current.Read(p)
		if n == 0 && errors.Is(err, io.EOF) && j.midLine {
			n = copy(p, "\n")
		}
		if n > 0 {
			j.lines += bytes.Count(p[:n], []byte{'\n'})
			j.midLine = p[n-1] != '\n'
			return n, nil // a member's error comes again
		}
		if !errors.Is(err, io.EOF) {
			return 0, err
		}
		if err := j.advance(); err != nil {
			return 0, err
		}
	}
}

// partAt returns the place in parts of the one that holds a line, or -1.
func (f *File) partAt(line int) int {
	after, _ := slices.BinarySearchFunc(f.parts, line+1, func(p part, line int) int { return p.firstLine - line })
	return after - 1
}

// StartsPart reports whether a line is the first of a part file.
func (f *File) StartsPart(line int) bool {
	at := f.partAt(line)
	return at >= 0 && f.parts[at].firstLine == line
}
