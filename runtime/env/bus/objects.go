package bus

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// slowestTransfer, in bytes a second, sets how long an object may take.
const slowestTransfer = 1 << 20

func transferTime(size int) time.Duration {
	return requestTimeout + time.Duration(size/slowestTransfer)*time.Second
}

// An object store is a stream with a subject for each object's chunks, and one for its description.
func (j *Job) chunkPrefix() string { return "$O." + j.bucket() + ".C." }
func (j *Job) infoPrefix() string  { return "$O." + j.bucket() + ".M." }

func (j *Job) infoSubject(name string) string {
	return j.infoPrefix() + base64.URLEncoding.EncodeToString([]byte(name))
}

// objectsConfig is nats.go's own, less the direct reads that a lagging server could answer.
func (j *Job) objectsConfig() jetstream.StreamConfig {
	return jetstream.StreamConfig{
		Name: objectsPrefix + j.id, Subjects: []string{j.chunkPrefix() + ">", j.infoPrefix() + ">"},
		Replicas: j.copies, Discard: jetstream.DiscardNew, AllowRollup: true,
	}
}

func (j *Job) objectStore(ctx context.Context) (jetstream.ObjectStore, error) {
	j.mutex.Lock()
	objects := j.objects
	j.mutex.Unlock()
	if objects != nil {
		return objects, nil
	}
	objects, err := j.js.ObjectStore(ctx, j.bucket())
	if err == nil {
		j.mutex.Lock()
		j.objects = objects
		j.mutex.Unlock()
	}
	return objects, err
}

func (j *Job) describe(ctx context.Context, name string) (jetstream.ObjectStore, *jetstream.ObjectInfo, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	objects, err := j.objectStore(ctx)
	if err != nil {
		return nil, nil, err
	}
	info, err := objects.GetInfo(ctx, name)
	return objects, info, err
}

// Save stores an object whole or not at all. The store's own Put sends the description
// before the chunks are acknowledged, so a full disk or a crash would leave a broken snapshot.
func (j *Job) Save(ctx context.Context, name string, data []byte) error {
	_, old, err := j.describe(ctx, name)
	if err != nil && !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	digest := sha256.New()
	digest.Write(data)
	info := jetstream.ObjectInfo{
		ObjectMeta: jetstream.ObjectMeta{Name: name}, Bucket: j.bucket(), NUID: rand.Text(),
		Size: uint64(len(data)), Digest: jetstream.GetObjectDigestValue(digest),
	}
	if old != nil && old.Digest == info.Digest {
		return nil
	}
	for chunk := range slices.Chunk(data, j.maxPayload()) { // each costs a disk sync, so they are as large as can be
		if err := j.store(ctx, &nats.Msg{Subject: j.chunkPrefix() + info.NUID, Data: chunk}); err != nil {
			_ = j.purgeObjects(ctx, j.chunkPrefix()+info.NUID) // what stays only takes room until the job is removed
			return err
		}
		info.Chunks++
	}
	msg := &nats.Msg{Subject: j.infoSubject(name), Header: nats.Header{jetstream.MsgRollup: {jetstream.MsgRollupSubject}}}
	if msg.Data, err = json.Marshal(info); err != nil {
		return err
	}
	if err = j.store(ctx, msg); err == nil && old != nil {
		_ = j.purgeObjects(ctx, j.chunkPrefix()+old.NUID) // likewise
	}
	return err
}

// Load reads an object, and checks its digest.
func (j *Job) Load(ctx context.Context, name string) ([]byte, error) {
	objects, info, err := j.describe(ctx, name)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, transferTime(int(info.Size)))
	defer cancel()
	object, err := objects.Get(ctx, name)
	if err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(make([]byte, 0, min(info.Size, 1<<30)+bytes.MinRead))
	read := make(chan error, 1)
	go func() { // the reader heeds only its deadline, and a node that stops must not wait for that
		_, err := io.Copy(data, object)
		read <- errors.Join(err, object.Close())
	}()
	select {
	case err := <-read:
		return data.Bytes(), err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// List returns the names of the objects with a prefix, sorted. The stream's leader answers, so none is missed.
func (j *Job) List(ctx context.Context, prefix string) ([]string, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	stream, err := j.js.Stream(ctx, objectsPrefix+j.id)
	if err != nil {
		return nil, err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(j.infoPrefix()+">"))
	if err != nil {
		return nil, err
	}
	var names []string
	for subject := range info.State.Subjects {
		name, err := base64.URLEncoding.DecodeString(strings.TrimPrefix(subject, j.infoPrefix()))
		if err == nil && strings.HasPrefix(string(name), prefix) {
			names = append(names, string(name))
		}
	}
	slices.Sort(names)
	return names, nil
}

// deleteObject leaves no marker, of which a long job would pile up one for each snapshot.
func (j *Job) deleteObject(ctx context.Context, name string) error {
	_, info, err := j.describe(ctx, name)
	if err != nil {
		return err
	}
	return j.purgeObjects(ctx, j.infoSubject(name), j.chunkPrefix()+info.NUID)
}

func (j *Job) purgeObjects(ctx context.Context, subjects ...string) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	stream, err := j.js.Stream(ctx, objectsPrefix+j.id)
	for i := 0; i < len(subjects) && err == nil; i++ {
		err = stream.Purge(ctx, jetstream.WithPurgeSubject(subjects[i]))
	}
	return err
}
