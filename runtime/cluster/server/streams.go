package server

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/minio/highwayhash"
	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/sanguine-graph/sanguine/internal/atomicfile"
)

// A record in one of nats-server's block files is its length (4 bytes), sequence number (8),
// time (8) and subject's length (2), then its subject, headers and data, then a checksum.
const (
	recordHead   = 22
	checksumSize = 8
	headersBit   = 1 << 31 // of the length; the headers then start with their own, in 4 bytes
	sectorSize   = 512

	sequenceAt        = 4
	timeAt            = 12
	subjectLengthAt   = 20
	headersLengthSize = 4
)

// streamsFolder is a pattern, since each account has one.
const streamsFolder = natsserver.JetStreamStoreDir + "/*/streams/"

// streams returns the streams' folders, less those that are being deleted.
func (f *folder) streams() []string { return f.glob(streamsFolder + "[^.]*") }

// blocks returns a stream's block files, in the order written.
func (f *folder) blocks(stream string) []string {
	names := f.glob(stream + "/msgs/*.blk")
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
	return names
}

func (f *folder) glob(pattern string) []string {
	names, _ := fs.Glob(os.DirFS(f.dir), pattern) // it fails only for a malformed pattern
	return names
}

func keyedHash(key string) hash.Hash {
	digest := sha256.Sum256([]byte(key))
	keyed, _ := highwayhash.New64(digest[:]) // it fails only for a key of another size
	return keyed
}

// examineStreams checks a folder that was not sealed. A crash can leave a torn last record,
// which nobody was told was stored, a stream that was half made and holds nothing, and a checksum that is due.
func (f *folder) examineStreams() error {
	var halfMade []string
	dueChecksums := map[string][]byte{} // by file
	for _, stream := range f.streams() {
		due, err := f.examineMeta(stream)
		if err != nil && f.holdsNothing(stream) {
			halfMade = append(halfMade, stream)
			continue
		}
		if err == nil && !f.replicated(stream) {
			err = f.examineBlocks(stream)
		}
		if err == nil && due != nil {
			dueChecksums[metaFiles(stream)[1]] = due
		}
		if err := f.setAside(stream, err); err != nil {
			return err
		}
	}
	for name, checksum := range dueChecksums {
		if err := atomicfile.WriteFile(f.path(name), checksum); err != nil {
			return err
		}
	}
	for _, stream := range halfMade {
		if err := os.RemoveAll(f.path(stream)); err != nil {
			return err
		}
	}
	return nil
}

func (f *folder) holdsNothing(stream string) bool {
	return !slices.ContainsFunc(f.blocks(stream), func(name string) bool {
		info, err := os.Stat(f.path(name))
		return err != nil || info.Size() > 0
	})
}

// replicated reports whether a stream has a Raft log. The server then syncs the log and not the
// stream's blocks, so a power cut can leave holes in them, which it fills from the log as it starts.
func (f *folder) replicated(stream string) bool {
	var config natsserver.StreamConfig
	data, err := os.ReadFile(f.path(metaFiles(stream)[0]))
	return f.config.Network.Clustered() && err == nil && json.Unmarshal(data, &config) == nil && config.Replicas > 1
}

func (f *folder) examineBlocks(stream string) error {
	names := f.blocks(stream)
	for i, name := range names {
		data, err := os.ReadFile(f.path(name))
		if err != nil {
			return err
		}
		digest := keyedHash(path.Base(stream) + "-" + strings.TrimSuffix(path.Base(name), ".blk"))
		for rest := data; len(rest) > 0; rest = rest[recordSize(rest):] {
			if soundRecord(rest, digest) {
				continue
			} else if i == len(names)-1 && torn(rest, digest) {
				break
			}
			return damage{name, fmt.Sprintf("has a bad record at byte %d", len(data)-len(rest))}
		}
	}
	return nil
}

func recordSize(data []byte) int { return int(binary.LittleEndian.Uint32(data) &^ headersBit) }

// soundRecord reports whether data starts with a whole record that matches its checksum.
func soundRecord(data []byte, digest hash.Hash) bool {
	if len(data) < recordHead+checksumSize {
		return false
	}
	subjectEnd := recordHead + int(binary.LittleEndian.Uint16(data[subjectLengthAt:]))
	body := subjectEnd
	end := recordSize(data) - checksumSize
	if binary.LittleEndian.Uint32(data)&headersBit != 0 {
		body += headersLengthSize
	}
	if body > end || end > len(data)-checksumSize {
		return false
	}
	digest.Reset()
	digest.Write(data[sequenceAt:subjectLengthAt])
	digest.Write(data[recordHead:subjectEnd])
	digest.Write(data[body:end])
	return bytes.Equal(digest.Sum(nil), data[end:end+checksumSize])
}

// torn reports whether the end of a file is one write that was cut short, or that a power cut left in part as zeros.
func torn(rest []byte, digest hash.Hash) bool {
	if len(rest) < recordHead+checksumSize {
		return true
	}
	for at := 1; at+recordHead < len(rest); at++ {
		if plausible(rest[at:]) && soundRecord(rest[at:], digest) {
			return false
		}
	}
	return recordSize(rest) > len(rest) || bytes.HasSuffix(rest, make([]byte, checksumSize)) || bytes.Contains(rest, make([]byte, sectorSize))
}

// plausible spares a search nearly all its hashing: a sequence number is small, and a time is not.
func plausible(head []byte) bool {
	const highestSequence, earliestTime = 1 << 40, 1 << 60
	return binary.LittleEndian.Uint64(head[sequenceAt:]) < highestSequence && binary.LittleEndian.Uint64(head[timeAt:]) > earliestTime
}
