package server

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"os"
	"path"

	natsserver "github.com/nats-io/nats-server/v2/server"
)

// metaFiles returns the file of a stream's configuration, and that of its checksum.
func metaFiles(stream string) []string {
	return []string{stream + "/" + natsserver.JetStreamMetaFile, stream + "/" + natsserver.JetStreamMetaFileSum}
}

// examineMeta checks a stream's configuration. The server replaces that first and its checksum second, and
// would pass over the stream after a crash between the two. For such a stream it returns the checksum that is due.
func (f *folder) examineMeta(stream string) (due []byte, err error) {
	names := metaFiles(stream)
	var contents [2][]byte
	for i, name := range names {
		if !f.has(name) {
			return nil, damage{name, "is missing"}
		}
		if contents[i], err = os.ReadFile(f.path(name)); err != nil {
			return nil, err
		}
	}
	digest := keyedHash(path.Base(stream))
	digest.Write(contents[0])
	checksum := hex.AppendEncode(nil, digest.Sum(nil))
	switch {
	case bytes.Equal(checksum, contents[1]):
		return nil, nil
	case f.newer(names[0], names[1]) && asTheServerWrites(contents[0], path.Base(stream)): // decay changes no file's time
		return checksum, nil
	}
	return nil, damage{names[0], "does not match its checksum, " + path.Base(names[1])}
}

func (f *folder) newer(name, than string) bool {
	info, err := os.Stat(f.path(name))
	other, otherErr := os.Stat(f.path(than))
	return err == nil && otherErr == nil && info.ModTime().After(other.ModTime())
}

func asTheServerWrites(data []byte, stream string) bool {
	var config natsserver.FileStreamInfo
	if json.Unmarshal(data, &config) != nil || config.Name != stream {
		return false
	}
	written, err := json.Marshal(config)
	return err == nil && bytes.Equal(written, data)
}
