package cluster

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Listing is the registry at one time.
type Listing struct {
	Entries    []*Entry         // oldest first
	Steps      []*Entry         // of pipelines, which are not among the entries
	Unreadable map[string]error // by job
	Nodes      []Node

	mark  registryMark
	found map[string]listed // by job
}

// registryMark differs after any change to the registry.
type registryMark struct {
	created    int64
	last, size uint64
}

// listed is an entry, or why it cannot be read.
type listed struct {
	entry *Entry
	err   error
}

// List reads the registry.
func (c *Cluster) List(ctx context.Context) (Listing, error) { return c.Relist(ctx, Listing{}) }

// Relist reads only what has changed since an earlier listing. It fails while a cluster has no majority.
func (c *Cluster) Relist(ctx context.Context, earlier Listing) (Listing, error) {
	info, err := bus.Request(ctx, c.registry.Info)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return Listing{}, nil
	} else if err != nil {
		return earlier, err
	}
	mark := registryMark{info.Created.UnixNano(), info.State.LastSeq, info.State.Msgs}
	if mark == earlier.mark {
		earlier.Nodes = c.nodesOf(info.Cluster)
		return earlier, nil
	}
	found := map[string]listed{}
	from := uint64(1)
	if mark.created == earlier.mark.created {
		maps.Copy(found, earlier.found)
		from = earlier.mark.last + 1
	}
	err = c.readEntries(ctx, from, found)
	if err == nil && from > 1 && uint64(len(found)) != mark.size { // a removal leaves no message
		clear(found)
		err = c.readEntries(ctx, 1, found)
	}
	if err != nil {
		return earlier, err
	}
	listing := newListing(mark, found)
	listing.Nodes = c.nodesOf(info.Cluster)
	return listing, nil
}

// readEntries misses no job: an entry that changes meanwhile moves on ahead of it.
func (c *Cluster) readEntries(ctx context.Context, seq uint64, found map[string]listed) error {
	for {
		msg, err := bus.Request(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
			return c.registry.Next(ctx, entryPrefix+"*", seq)
		})
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return nil
		} else if err != nil {
			return err
		}
		if id := strings.TrimPrefix(msg.Subject, entryPrefix); bus.CheckID(id) == nil {
			entry, err := decodeEntry(id, msg.Sequence, msg.Data)
			found[id] = listed{entry, err}
		}
		seq = msg.Sequence + 1
	}
}

func newListing(mark registryMark, found map[string]listed) Listing {
	listing := Listing{Unreadable: map[string]error{}, mark: mark, found: found}
	for id, one := range found {
		switch _, isStep := job.ParentOf(id); {
		case one.err != nil:
			listing.Unreadable[id] = one.err
		case isStep:
			listing.Steps = append(listing.Steps, one.entry)
		default:
			listing.Entries = append(listing.Entries, one.entry)
		}
	}
	slices.SortFunc(listing.Entries, func(a, b *Entry) int {
		return cmp.Or(a.Spec.Created.Compare(b.Spec.Created), cmp.Compare(a.Spec.ID, b.Spec.ID))
	})
	return listing
}
