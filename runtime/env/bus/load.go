package bus

import (
	"context"
	"crypto/sha256"
	"errors"
	"hash/crc32"
	"strings"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

var (
	errIncomplete = errors.New("is cut short")
	errAltered    = errors.New("does not match its checksum")
	errReplaced   = errors.New("the object was replaced while it was read")
)

// Load reads an object, and checks it.
func (j *Job) Load(ctx context.Context, name string) ([]byte, error) {
	d, err := j.describe(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) && strings.HasPrefix(name, job.BlockPrefix) {
		return nil, j.missingBlock(name)
	} else if err != nil {
		return nil, err
	}
	read := j.readChunks
	if d.Version < objectVersion {
		read = j.readFormat1
	}
	data, flaw := read(ctx, d)
	if !errors.Is(flaw, errIncomplete) && !errors.Is(flaw, errAltered) {
		return data, j.explainObjects(flaw)
	}
	// Chunks go after their description, so a flaw is damage only if that is still the same.
	now, err := j.describe(ctx, name)
	switch {
	case err != nil:
		return nil, err
	case now.ID != d.ID:
		return nil, errReplaced
	}
	return nil, j.damaged("%s %v", name, flaw)
}

func (j *Job) readChunks(ctx context.Context, d *description) ([]byte, error) {
	data := make([]byte, d.Size)
	err := d.eachChunk(ctx, data, func(index int, chunk []byte) error {
		msg, err := j.objects.at(ctx, d.Sequences[index], len(chunk))
		switch {
		case errors.Is(err, jetstream.ErrMsgNotFound):
			return errIncomplete
		case err != nil:
			return err
		}
		copy(chunk, msg.Data)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if crc32.Checksum(data, castagnoli) != d.Checksum {
		return nil, errAltered
	}
	return data, nil
}

// readFormat1 reads chunks that are in order, but whose places are not known.
func (j *Job) readFormat1(ctx context.Context, d *description) ([]byte, error) {
	var data []byte
	for seq := uint64(1); len(data) < d.Size; {
		msg, err := j.objects.Next(ctx, j.chunkPrefix()+d.ID, seq)
		switch {
		case errors.Is(err, jetstream.ErrMsgNotFound):
			return nil, errIncomplete
		case err != nil:
			return nil, err
		}
		data = append(data, msg.Data...)
		seq = msg.Sequence + 1
	}
	digest := sha256.New()
	digest.Write(data)
	if jetstream.GetObjectDigestValue(digest) != d.Digest {
		return nil, errAltered
	}
	return data, nil
}
