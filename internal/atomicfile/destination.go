package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const maxLinks = 40

// A destination is where a path's bytes go once its links are followed.
type destination struct {
	path   string
	old    fs.FileInfo // nil for a new file
	stream bool        // a device, a pipe or an open descriptor
}

func locate(path string) (destination, error) {
	if path == "" {
		return destination{}, errors.New("the file name is empty")
	}
	for range maxLinks {
		if isDescriptor(path) {
			return destination{path: path, stream: true}, nil
		}
		info, err := os.Lstat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			path, err = inRealFolder(path)
			return destination{path: path}, err
		case err != nil:
			return destination{}, err
		case info.IsDir():
			return destination{}, errors.New("it is a folder")
		case info.Mode().IsRegular():
			return existingFile(path, info)
		case info.Mode()&fs.ModeSymlink == 0:
			return destination{path: path, stream: true}, nil
		}
		if path, err = followLink(path); err != nil {
			return destination{}, err
		}
	}
	return destination{}, errors.New("too many levels of symbolic links")
}

// isDescriptor reports whether path names a descriptor that is already open. It
// may lead to a regular file, which the shell opened and we must not replace.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// existingFile refuses a read-only file, which a rename alone would overwrite.
func existingFile(path string, info fs.FileInfo) (destination, error) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return destination{}, err
	}
	_ = file.Close()
	path, err = inRealFolder(path)
	return destination{path: path, old: info}, err
}

func followLink(path string) (string, error) {
	target, err := os.Readlink(path)
	if err != nil || filepath.IsAbs(target) {
		return target, err
	}
	folder, _ := filepath.Split(path)
	return folder + target, nil // Not Join: it would cancel ".." against a linked folder.
}

// inRealFolder returns path with the links in its folder resolved.
func inRealFolder(path string) (string, error) {
	folder, name := filepath.Split(path)
	if folder == "" {
		return path, nil
	}
	resolved, err := filepath.EvalSymlinks(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("the folder %s does not exist", filepath.Clean(folder))
	}
	return filepath.Join(resolved, name), err
}
