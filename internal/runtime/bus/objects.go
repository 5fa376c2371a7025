package bus

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// slowestTransfer, in bytes a second, sets how long an object may take.
const slowestTransfer = 1 << 20

func transferTime(size int) time.Duration {
	return requestTimeout + time.Duration(size/slowestTransfer)*time.Second
}

func (j *Job) objectStore(ctx context.Context) (jetstream.ObjectStore, error) {
	j.mutex.Lock()
	objects := j.objects
	j.mutex.Unlock()
	if objects != nil {
		return objects, nil
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	objects, err := j.js.ObjectStore(ctx, j.bucket())
	if err == nil {
		j.mutex.Lock()
		j.objects = objects
		j.mutex.Unlock()
	}
	return objects, err
}

// Save stores an object.
func (j *Job) Save(ctx context.Context, name string, data []byte) error {
	objects, err := j.objectStore(ctx)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, transferTime(len(data)))
	defer cancel()
	// Each chunk costs a disk sync, so they are as large as can be.
	options := &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(j.maxPayload(), len(data)+1))}
	_, err = objects.Put(ctx, jetstream.ObjectMeta{Name: name, Opts: options}, bytes.NewReader(data))
	return err
}

// Load reads an object, and checks its digest.
func (j *Job) Load(ctx context.Context, name string) ([]byte, error) {
	objects, err := j.objectStore(ctx)
	if err != nil {
		return nil, err
	}
	infoCtx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	info, err := objects.GetInfo(infoCtx, name)
	if err != nil {
		return nil, err
	}
	ctx, cancel = context.WithTimeout(ctx, transferTime(int(info.Size)))
	defer cancel()
	object, err := objects.Get(ctx, name)
	if err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(make([]byte, 0, min(info.Size, 1<<30)+bytes.MinRead))
	_, err = io.Copy(data, object)
	return data.Bytes(), errors.Join(err, object.Close())
}

// List returns the names of the objects with a prefix, sorted.
func (j *Job) List(ctx context.Context, prefix string) ([]string, error) {
	objects, err := j.objectStore(ctx)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, 2*requestTimeout)
	defer cancel()
	infos, err := objects.List(ctx)
	if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
		return nil, err
	}
	var names []string
	for _, info := range infos {
		if strings.HasPrefix(info.Name, prefix) {
			names = append(names, info.Name)
		}
	}
	slices.Sort(names)
	return names, nil
}

func (j *Job) deleteObject(ctx context.Context, name string) error {
	objects, err := j.objectStore(ctx)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return objects.Delete(ctx, name)
}
