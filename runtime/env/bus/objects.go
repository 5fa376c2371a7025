package bus

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

const (
	objectVersion = 2
	// chunksAtOnce keeps the link and the server's disk busy together.
	chunksAtOnce = 4
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// description says where an object's chunks are. It is stored after them, so an object is
// there whole or not at all. Format 1 is that of NATS's own object store, and has no version.
type description struct {
	Version int    `json:"version,omitempty"`
	Name    string `json:"name"`
	ID      string `json:"nuid"` // ends its chunks' subject
	Size    int    `json:"size"`

	ChunkSize int      `json:"chunk_size,omitempty"`
	Sequences []uint64 `json:"sequences,omitempty"` // of the chunks, which may be stored in any order
	Checksum  uint32   `json:"crc32c,omitempty"`

	Digest  string `json:"digest,omitempty"` // format 1
	Deleted bool   `json:"deleted,omitempty"`
}

func (j *Job) chunkPrefix() string       { return "$O.sanguine_" + j.id + ".C." }
func (j *Job) descriptionPrefix() string { return "$O.sanguine_" + j.id + ".M." }

func (j *Job) descriptionSubject(name string) string {
	return j.descriptionPrefix() + base64.URLEncoding.EncodeToString([]byte(name))
}

func (j *Job) describe(ctx context.Context, name string) (*description, error) {
	msg, err := j.objects.Last(ctx, j.descriptionSubject(name))
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, jetstream.ErrObjectNotFound
	} else if err != nil {
		return nil, j.explainObjects(err)
	}
	var d description
	switch err := json.Unmarshal(msg.Data, &d); {
	case d.Version > objectVersion:
		return nil, fmt.Errorf("%s has format version %d, and this build reads version %d", name, d.Version, objectVersion)
	case err != nil || !d.consistent():
		return nil, j.damaged("the description of %s is malformed", name)
	case d.Deleted:
		return nil, jetstream.ErrObjectNotFound
	}
	return &d, nil
}

func (d *description) consistent() bool {
	if d.Version < objectVersion {
		return d.Size >= 0
	}
	return d.Size >= 0 && d.ChunkSize > 0 && d.ChunkSize <= LargestMessage && len(d.Sequences) == chunksIn(d.Size, d.ChunkSize)
}

func chunksIn(size, chunkSize int) int { return (size + chunkSize - 1) / chunkSize }

func (j *Job) explainObjects(err error) error {
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return j.damaged("the stream of its graph and snapshots, %s, is not found", j.objects.name)
	}
	return err
}

// Save stores an object whole or not at all.
func (j *Job) Save(ctx context.Context, name string, data []byte) error {
	old, err := j.describe(ctx, name)
	if err != nil && !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	d := j.newDescription(name, data)
	if err := j.storeChunks(ctx, d, data); err != nil {
		_ = j.purgeChunks(ctx, d) // what stays only takes room until the job is removed
		return err
	}
	if old == nil {
		return j.storeDescription(ctx, d, nil)
	}
	if err := j.storeDescription(ctx, d, nats.Header{jetstream.MsgRollup: {jetstream.MsgRollupSubject}}); err != nil {
		return err
	}
	_ = j.purgeChunks(ctx, old) // likewise
	return nil
}

// saveNew is Save for a name that was never used. It purges nothing, which a worker has no permission to do.
func (j *Job) saveNew(ctx context.Context, name string, data []byte) error {
	d := j.newDescription(name, data)
	if err := j.storeChunks(ctx, d, data); err != nil {
		return err
	}
	return j.storeDescription(ctx, d, nil)
}

func (j *Job) newDescription(name string, data []byte) *description {
	return &description{
		Version: objectVersion, Name: name, ID: rand.Text(), Size: len(data),
		ChunkSize: min(chunkSize-headerRoom, j.bus.maxPayload()), Checksum: crc32.Checksum(data, castagnoli),
	}
}

func (j *Job) storeDescription(ctx context.Context, d *description, header nats.Header) error {
	data, err := json.Marshal(d)
	if err == nil {
		_, err = j.objects.Store(ctx, &nats.Msg{Subject: j.descriptionSubject(d.Name), Header: header, Data: data})
	}
	return err
}

func (j *Job) storeChunks(ctx context.Context, d *description, data []byte) error {
	d.Sequences = make([]uint64, chunksIn(d.Size, d.ChunkSize))
	return d.eachChunk(ctx, data, func(index int, chunk []byte) (err error) {
		d.Sequences[index], err = j.objects.Store(ctx, &nats.Msg{Subject: j.chunkPrefix() + d.ID, Data: chunk})
		return err
	})
}

// eachChunk works on several of an object's chunks at once, and starts no more after an error.
func (d *description) eachChunk(ctx context.Context, data []byte, work func(index int, chunk []byte) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(chunksAtOnce)
	for index := range d.Sequences {
		from := index * d.ChunkSize
		chunk := data[from:min(from+d.ChunkSize, len(data))]
		group.Go(func() error {
			if err := running.Err(); err != nil {
				return err
			}
			return work(index, chunk)
		})
	}
	return group.Wait()
}

// List returns the names of the objects with a prefix, sorted. The stream's leader answers, so none is missed.
func (j *Job) List(ctx context.Context, prefix string) ([]string, error) {
	stream, err := j.objects.open(ctx)
	if err != nil {
		return nil, j.explainObjects(err)
	}
	info, err := call(ctx, j.bus, requestTimeout, func(ctx context.Context) (*jetstream.StreamInfo, error) {
		return stream.Info(ctx, jetstream.WithSubjectFilter(j.descriptionPrefix()+">"))
	})
	if err != nil {
		return nil, j.explainObjects(err)
	}
	if !hasQuorum(info.Cluster) {
		return nil, ErrNoQuorum
	}
	var names []string
	for subject := range info.State.Subjects {
		name, err := base64.URLEncoding.DecodeString(strings.TrimPrefix(subject, j.descriptionPrefix()))
		if err == nil && strings.HasPrefix(string(name), prefix) {
			names = append(names, string(name))
		}
	}
	slices.Sort(names)
	return names, nil
}

// Delete removes an object. It leaves no marker, of which a long job would pile up one for each snapshot.
func (j *Job) Delete(ctx context.Context, name string) error {
	d, err := j.describe(ctx, name)
	if err != nil {
		return err
	}
	if err := j.objects.Purge(ctx, jetstream.WithPurgeSubject(j.descriptionSubject(name))); err != nil {
		return err
	}
	return j.purgeChunks(ctx, d)
}

func (j *Job) purgeChunks(ctx context.Context, d *description) error {
	return j.objects.Purge(ctx, jetstream.WithPurgeSubject(j.chunkPrefix()+d.ID))
}
