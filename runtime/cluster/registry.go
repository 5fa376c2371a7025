package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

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

	codeWrongSequenceOnCluster jetstream.ErrorCode = 10164
)

// ErrNoJob reports a job that the cluster does not have.
var ErrNoJob = errors.New("no such job")

func (c *Cluster) createRegistry(ctx context.Context) error {
	_, err := bus.Request(ctx, func(ctx context.Context) (jetstream.Stream, error) {
		return c.js.CreateStream(ctx, jetstream.StreamConfig{
			Name: registryStream, Subjects: []string{entryPrefix + "*"}, MaxMsgsPerSubject: 1, Replicas: c.copies,
		})
	})
	if errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) { // with another number of copies
		return nil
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
	var msg *jetstream.RawStreamMsg
	registry, err := c.js.Stream(ctx, registryStream)
	if err == nil {
		msg, err = registry.GetLastMsgForSubject(ctx, entryPrefix+id)
	}
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, fmt.Errorf("%w: %s", ErrNoJob, id)
	} else if err != nil {
		return nil, err
	}
	return decodeEntry(id, msg.Sequence, msg.Data)
}

// Listing is the registry at one time.
type Listing struct {
	Entries    []*Entry         // oldest first
	Unreadable map[string]error // by job

	mark registryMark
}

// registryMark differs after any change to the registry.
type registryMark struct {
	created    int64
	last, size uint64
}

// List reads the registry.
func (c *Cluster) List(ctx context.Context) (Listing, error) { return c.Relist(ctx, Listing{}) }

// Relist costs one request if nothing has changed since an earlier listing.
func (c *Cluster) Relist(ctx context.Context, earlier Listing) (Listing, error) {
	registry, err := bus.Request(ctx, func(ctx context.Context) (jetstream.Stream, error) { return c.js.Stream(ctx, registryStream) })
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return Listing{}, nil
	} else if err != nil {
		return earlier, err
	}
	info := registry.CachedInfo()
	listing := Listing{Unreadable: map[string]error{}, mark: registryMark{info.Created.UnixNano(), info.State.LastSeq, info.State.Msgs}}
	if listing.mark == earlier.mark {
		return earlier, nil
	}
	latest, err := readMessages(ctx, registry)
	if err != nil {
		return earlier, err
	}
	for id, msg := range latest {
		if entry, err := decodeEntry(id, msg.Sequence, msg.Data); err == nil {
			listing.Entries = append(listing.Entries, entry)
		} else {
			listing.Unreadable[id] = err
		}
	}
	slices.SortFunc(listing.Entries, func(a, b *Entry) int {
		return cmp.Or(a.Spec.Created.Compare(b.Spec.Created), cmp.Compare(a.Spec.ID, b.Spec.ID))
	})
	return listing, nil
}

// readMessages misses no job: an entry that changes meanwhile moves on ahead of it.
func readMessages(ctx context.Context, registry jetstream.Stream) (map[string]*jetstream.RawStreamMsg, error) {
	latest := map[string]*jetstream.RawStreamMsg{}
	for seq := uint64(1); ; {
		msg, err := bus.Request(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
			return registry.GetMsg(ctx, seq, jetstream.WithGetMsgSubject(entryPrefix+"*"))
		})
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return latest, nil
		} else if err != nil {
			return nil, err
		}
		if id := strings.TrimPrefix(msg.Subject, entryPrefix); bus.CheckID(id) == nil {
			latest[id] = msg
		}
		seq = msg.Sequence + 1
	}
}

// Jobs returns every entry that can be read, oldest first.
func (c *Cluster) Jobs(ctx context.Context) ([]*Entry, error) {
	listing, err := c.List(ctx)
	return listing.Entries, err
}

// Find returns the named job, or the latest if id is empty.
func (c *Cluster) Find(ctx context.Context, id string) (*Entry, error) {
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
	entry.Version, entry.Changed = entryVersion, time.Now()
	data, err := json.Marshal(entry)
	if err != nil {
		return false, err
	}
	ack, err := bus.Request(ctx, func(ctx context.Context) (*jetstream.PubAck, error) {
		return c.js.Publish(ctx, entryPrefix+entry.Spec.ID, data, jetstream.WithExpectLastSequencePerSubject(entry.revision))
	})
	defer c.announce()
	var refusal *jetstream.APIError
	if errors.As(err, &refusal) && (refusal.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequence || refusal.ErrorCode == codeWrongSequenceOnCluster) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	entry.revision = ack.Sequence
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
	_, err := bus.Request(ctx, func(ctx context.Context) (jetstream.Stream, error) {
		registry, err := c.js.Stream(ctx, registryStream)
		if err == nil {
			err = registry.Purge(ctx, jetstream.WithPurgeSubject(entryPrefix+id))
		}
		return registry, err
	})
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil
	}
	return err
}

func (c *Cluster) announce() { _ = c.conn.Publish(changedSubject, nil) } // a lost one costs a poll's delay
