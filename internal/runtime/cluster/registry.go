package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/internal/runtime/bus"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
)

const (
	registryBucket = "sanguine-jobs"
	entryVersion   = 1
)

// ErrNoJob reports a job that the cluster does not have.
var ErrNoJob = errors.New("no such job")

// Entry is what the registry keeps of a job.
type Entry struct {
	Version int        `json:"version"`
	Spec    *job.Spec  `json:"spec"`
	Status  job.Status `json:"status"` // as of the last change of state
	Changed time.Time  `json:"changed"`

	revision uint64
}

func (c *Cluster) jobRegistry(ctx context.Context) (_ jetstream.KeyValue, err error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.registry == nil {
		c.registry, err = c.js.KeyValue(ctx, registryBucket)
	}
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		c.registry, err = c.js.CreateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: registryBucket, Replicas: c.copies})
	}
	return c.registry, err
}

func decodeEntry(stored jetstream.KeyValueEntry) (*Entry, error) {
	entry := &Entry{revision: stored.Revision()}
	err := json.Unmarshal(stored.Value(), entry)
	if entry.Version > entryVersion {
		err = fmt.Errorf("it has format version %d, and this build reads version %d", entry.Version, entryVersion)
	} else if err == nil && (entry.Spec == nil || entry.Spec.ID != stored.Key()) {
		err = errors.New("its entry is malformed")
	} else if err == nil {
		err = entry.Spec.Check()
	}
	if err != nil {
		return nil, fmt.Errorf("job %s: %w", stored.Key(), err)
	}
	return entry, nil
}

// Job returns a job's entry.
func (c *Cluster) Job(ctx context.Context, id string) (*Entry, error) {
	if err := bus.CheckID(id); err != nil {
		return nil, err
	}
	registry, err := c.jobRegistry(ctx)
	if err != nil {
		return nil, err
	}
	stored, err := registry.Get(ctx, id)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return nil, fmt.Errorf("%w: %s", ErrNoJob, id)
	} else if err != nil {
		return nil, err
	}
	return decodeEntry(stored)
}

// Jobs returns every job's entry, oldest first.
func (c *Cluster) Jobs(ctx context.Context) ([]*Entry, error) {
	registry, err := c.jobRegistry(ctx)
	if err != nil {
		return nil, err
	}
	ids, err := registry.Keys(ctx)
	if err != nil && !errors.Is(err, jetstream.ErrNoKeysFound) {
		return nil, err
	}
	var entries []*Entry
	for _, id := range ids {
		if entry, err := c.Job(ctx, id); err == nil {
			entries = append(entries, entry)
		} else if !errors.Is(err, ErrNoJob) {
			return nil, err
		}
	}
	slices.SortFunc(entries, func(a, b *Entry) int {
		return cmp.Or(a.Spec.Created.Compare(b.Spec.Created), cmp.Compare(a.Spec.ID, b.Spec.ID))
	})
	return entries, nil
}

// Find returns the named job, or the latest if id is empty.
func (c *Cluster) Find(ctx context.Context, id string) (*Entry, error) {
	if id != "" {
		return c.Job(ctx, id)
	}
	entries, err := c.Jobs(ctx)
	if err != nil || len(entries) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("%w: there is none", ErrNoJob))
	}
	return entries[len(entries)-1], nil
}

// putEntry stores an entry unless another has changed it since it was read.
func (c *Cluster) putEntry(ctx context.Context, entry *Entry) error {
	registry, err := c.jobRegistry(ctx)
	if err != nil {
		return err
	}
	entry.Version, entry.Changed = entryVersion, time.Now()
	data, err := json.Marshal(entry)
	if err != nil {
		return err
	}
	if entry.revision == 0 {
		_, err = registry.Create(ctx, entry.Spec.ID, data)
	} else {
		_, err = registry.Update(ctx, entry.Spec.ID, data, entry.revision)
	}
	return err
}

// end records that a running job is done or has failed.
func (c *Cluster) end(ctx context.Context, id string, status job.Status) error {
	entry, err := c.Job(ctx, id)
	if err != nil || entry.Status.State != job.Running {
		return err
	}
	entry.Status = status
	entry.Status.Workers, entry.Status.Replicas = nil, nil
	return c.putEntry(ctx, entry)
}
