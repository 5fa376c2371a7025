package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
)

// The registry is a stream that keeps one message for each job. Its leader answers every
// read, where a key-value store's could come from a server that lags.
const (
	registryStream = "sanguine_jobs"
	entryPrefix    = "sanguine-jobs."
	// changedSubject tells hosts to read the registry now. They also do so unasked.
	changedSubject = "sanguine-changed"
)

// ErrNoJob reports a job that the cluster does not have.
var ErrNoJob = errors.New("no such job")

// createRegistry gives it the copies that suit the server, whatever one job asks for.
func (c *Cluster) createRegistry(ctx context.Context) error {
	_, err := c.registry.Info(ctx)
	if err != nil {
		_, err = c.registry.Create(ctx, jetstream.StreamConfig{Subjects: []string{entryPrefix + "*"}, MaxMsgsPerSubject: 1})
	}
	return err
}

// Job returns a job's entry.
func (c *Cluster) Job(ctx context.Context, id string) (*Entry, error) {
	if err := bus.CheckID(id); err != nil {
		return nil, err
	}
	return bus.Request(ctx, func(ctx context.Context) (*Entry, error) { return c.readEntry(ctx, id) })
}

func (c *Cluster) readEntry(ctx context.Context, id string) (*Entry, error) {
	msg, err := c.registry.Last(ctx, entryPrefix+id)
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, fmt.Errorf("%w: %s", ErrNoJob, id)
	} else if err != nil {
		return nil, err
	}
	return decodeEntry(id, msg.Sequence, msg.Data)
}

// Jobs returns every entry that can be read, oldest first.
func (c *Cluster) Jobs(ctx context.Context) ([]*Entry, error) {
	listing, err := c.List(ctx)
	return listing.Entries, err
}

// Find returns the named job, or the latest if id is empty.
func (c *Cluster) Find(ctx context.Context, id string) (*Entry, error) {
	entry, err := c.find(ctx, id)
	if err != nil {
		return nil, err
	}
	return c.wakeIfStranded(ctx, entry)
}

func (c *Cluster) find(ctx context.Context, id string) (*Entry, error) {
	if id != "" {
		return c.Job(ctx, id)
	}
	listing, err := c.List(ctx)
	switch {
	case err != nil:
		return nil, err
	case len(listing.Unreadable) > 0:
		first := slices.Min(slices.Collect(maps.Keys(listing.Unreadable)))
		return nil, fmt.Errorf("name a job, since the latest is not known: %w", listing.Unreadable[first])
	case len(listing.Entries) == 0:
		return nil, fmt.Errorf("%w: there is none", ErrNoJob)
	}
	return listing.Entries[len(listing.Entries)-1], nil
}

// putEntry stores an entry, unless the job's has changed since it was read. A new job has none.
func (c *Cluster) putEntry(ctx context.Context, entry *Entry) (stored bool, err error) {
	entry.Version = entryVersion
	entry.Changed = time.Now()
	return c.storeEntry(ctx, entry)
}

func (c *Cluster) storeEntry(ctx context.Context, entry *Entry) (stored bool, err error) {
	msg := nats.NewMsg(entryPrefix + entry.Spec.ID)
	msg.Header.Set(jetstream.ExpectedLastSubjSeqHeader, strconv.FormatUint(entry.revision, 10))
	if msg.Data, err = json.Marshal(entry); err != nil {
		return false, err
	}
	revision, err := bus.Request(ctx, func(ctx context.Context) (uint64, error) { return c.registry.Store(ctx, msg) })
	defer c.announce()
	if bus.IsWrongSequence(err) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	entry.revision = revision
	return true, nil
}

// change edits a job's entry until the edit is stored or declines, and returns the entry as it then is.
func (c *Cluster) change(ctx context.Context, id string, edit func(*Entry) (changed bool)) (*Entry, error) {
	for {
		entry, err := c.Job(ctx, id)
		if err != nil || !edit(entry) {
			return entry, err
		}
		if stored, err := c.putEntry(ctx, entry); stored || err != nil {
			return entry, err
		}
	}
}

func (c *Cluster) deleteEntry(ctx context.Context, id string) error {
	defer c.announce()
	err := bus.Retry(ctx, func() error { return c.registry.Purge(ctx, jetstream.WithPurgeSubject(entryPrefix+id)) })
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil
	}
	return err
}

func (c *Cluster) announce() { _ = c.conn.Publish(changedSubject, nil) } // a lost one costs a poll's delay
