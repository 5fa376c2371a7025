package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"time"
)

const (
	sealFile = "seal.json"
	// settled is the age past which a change to a file would show in its time, on any file system.
	settled = 2 * time.Second
)

// seal lists the streams' files as a server left them when it stopped. A folder in use has none.
type seal map[string]fingerprint

type fingerprint struct {
	Size int64  `json:"size"`
	CRC  uint32 `json:"crc32"`

	modified time.Time
}

func (f *folder) checkSeal() (seal, error) {
	data, err := os.ReadFile(f.path(sealFile))
	if err != nil {
		return nil, err
	}
	var sealed seal
	if json.Unmarshal(data, &sealed) != nil {
		return nil, damage{sealFile, "is malformed; without it the folder is examined as after a crash"}
	}
	var aside string
	for _, name := range slices.Sorted(maps.Keys(sealed)) {
		stream := strings.TrimSuffix(path.Dir(name), "/msgs")
		if stream == aside {
			continue
		}
		sealed[name], err = f.compare(name, sealed[name])
		if err == nil {
			continue
		}
		if err := f.setAside(stream, err); err != nil {
			return nil, err
		}
		aside = stream
	}
	return sealed, nil
}

// compare returns a file's fingerprint, if it is the one in the seal.
func (f *folder) compare(name string, want fingerprint) (fingerprint, error) {
	found, err := f.fingerprint(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = damage{name, "is missing"}
	case err != nil:
	case found.Size != want.Size:
		err = damage{name, fmt.Sprintf("has %d bytes, and had %d", found.Size, want.Size)}
	case found.CRC != want.CRC:
		err = damage{name, "does not match its checksum"}
	}
	return found, err
}

func (f *folder) writeSeal() error {
	sealed := seal{}
	for _, stream := range f.streams() {
		for _, name := range append(f.blocks(stream), metaFiles(stream)...) {
			var err error
			if sealed[name], err = f.fingerprint(name); err != nil {
				return err
			}
		}
	}
	return writeJSON(f.path(sealFile), sealed)
}

// fingerprint reads a file only if it may have changed since the folder was opened.
func (f *folder) fingerprint(name string) (fingerprint, error) {
	file, err := os.Open(f.path(name))
	if err != nil {
		return fingerprint{}, err
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return fingerprint{}, err
	}
	if known := f.seal[name]; known.Size == info.Size() && known.modified.Equal(info.ModTime()) {
		return known, nil
	}
	digest := crc32.NewIEEE()
	size, err := io.Copy(digest, file)
	found := fingerprint{Size: size, CRC: digest.Sum32()}
	if time.Since(info.ModTime()) > settled {
		found.modified = info.ModTime()
	}
	return found, err
}
