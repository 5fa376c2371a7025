package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes. If anything fails, the
// old file is left as it was. An error from fill is returned unchanged.
//
// An existing file keeps its mode, and a symbolic link is followed. A device or
// a pipe, such as /dev/stdout, cannot be replaced and is written to directly.
// The writer is not buffered.
func Write(path string, fill func(io.Writer) error) error {
	dest, err := locate(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	if dest.stream {
		return writeStream(path, dest.path, fill)
	}
	temp, err := createBeside(dest)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer discard(temp)
	if err := fill(namedWriter{temp, path}); err != nil {
		return err
	}
	return cannotWrite(path, replace(dest, temp))
}

// WriteFile replaces the file at path with data, as [Write] does.
func WriteFile(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Check reports why [Write] would fail to start on path, and changes nothing.
// Call it before long work whose result goes there.
func Check(path string) error {
	dest, err := locate(path)
	if err != nil || dest.stream { // Opening a pipe would block, or end its reader's input.
		return cannotWrite(path, err)
	}
	temp, err := createBeside(dest)
	if err != nil {
		return cannotWrite(path, err)
	}
	discard(temp)
	return nil
}

func createBeside(dest destination) (*os.File, error) {
	mode := fs.FileMode(0o666) // Narrowed by the umask, as for any new file.
	if dest.old != nil {
		mode = dest.old.Mode().Perm()
	}
	// The name is of fixed length, since the file's own may be at the limit.
	name := filepath.Join(filepath.Dir(dest.path), ".sanguine-"+rand.Text()[:12]+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func replace(dest destination, temp *os.File) error {
	if dest.old != nil {
		// Restores what the umask took. Some file systems have no modes to restore.
		_ = temp.Chmod(dest.old.Mode().Perm())
	}
	if err := temp.Sync(); err != nil {
		return err
	}
	if err := temp.Close(); err != nil {
		return err
	}
	if err := os.Rename(temp.Name(), dest.path); err != nil {
		return err
	}
	// The new file is in place, so a folder that cannot be synced (as on Windows) is no failure.
	if dir, err := os.Open(filepath.Dir(dest.path)); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
	return nil
}

// discard removes a temporary file, unless it was renamed.
func discard(temp *os.File) {
	_ = temp.Close()
	_ = os.Remove(temp.Name())
}

func writeStream(path, resolved string, fill func(io.Writer) error) error {
	switch resolved {
	case "/dev/stdout":
		return fill(namedWriter{os.Stdout, path})
	case "/dev/stderr":
		return fill(namedWriter{os.Stderr, path})
	}
	stream, err := os.OpenFile(resolved, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return cannotWrite(path, err)
	}
	if err := fill(namedWriter{stream, path}); err != nil {
		_ = stream.Close()
		return err
	}
	return cannotWrite(path, stream.Close())
}

// A namedWriter reports errors under the caller's path.
type namedWriter struct {
	file *os.File
	path string
}

func (w namedWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	return n, cannotWrite(w.path, err)
}

// cannotWrite names the caller's path in place of the temporary file's.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
