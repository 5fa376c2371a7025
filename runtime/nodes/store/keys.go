package store

import (
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// Get reads named keys from R replicas and returns each one's siblings. Where the
// replicas differ it first writes the newest back, which repairs the stale ones
// and keeps a later read from going back in time.
func (c *Client) Get(f *node.Fiber, keys []string) ([]wire.Siblings, error) {
	sets, stale, err := c.readKeys(f, keys)
	if err == nil && len(stale) > 0 {
		err = c.writeKeys(f, stale, true)
	}
	return sets, err
}

// Put writes named keys as the paper's clients do: it reads their versions from R
// replicas, then sends the successors to N and waits for W.
func (c *Client) Put(f *node.Fiber, keys []string, values [][]byte) error {
	sets, _, err := c.readKeys(f, keys)
	if err != nil {
		return err
	}
	entries := make([]wire.Entry, len(keys))
	for i, key := range keys {
		c.writes++
		version := sets[i].Successor(wire.Tick{Writer: c.self.ID, Count: c.writes}, values[i])
		entries[i] = wire.Entry{Key: key, Versions: wire.Siblings{version}}
	}
	return c.writeKeys(f, entries, false)
}

func (c *Client) readKeys(f *node.Fiber, keys []string) (sets []wire.Siblings, stale []wire.Entry, err error) {
	shares := split(c.ring, keys, c.ring.OfKey)
	exchanges := make([]*exchange, len(shares))
	for i, share := range shares {
		exchanges[i] = &exchange{
			partition: share.partition, message: &wire.GetKeys{Keys: share.items}, first: c.Quorum.R, need: c.Quorum.R,
			accepts: func(m wire.Message) bool {
				got, ok := m.(*wire.Keys)
				return ok && len(got.Versions) == len(share.items)
			},
		}
	}
	if err := c.run(f, exchanges); err != nil {
		return nil, nil, err
	}
	sets = make([]wire.Siblings, len(keys))
	for i, share := range shares {
		for at, key := range share.items {
			merged, differ := mergeAnswers(exchanges[i].answers, at)
			sets[share.index(uint32(at))] = merged
			if differ {
				stale = append(stale, wire.Entry{Key: key, Versions: merged})
			}
		}
	}
	return sets, stale, nil
}

func mergeAnswers(answers []answer, at int) (merged wire.Siblings, differ bool) {
	for _, answer := range answers {
		merged, _ = merged.Merge(answer.Message.(*wire.Keys).Versions[at])
	}
	for _, answer := range answers {
		_, lacked := answer.Message.(*wire.Keys).Versions[at].Merge(merged)
		differ = differ || lacked
	}
	return merged, differ
}

func (c *Client) writeKeys(f *node.Fiber, entries []wire.Entry, repair bool) error {
	// A lock on keys is entered on the word of the replicas that the writer will read.
	// If reads meet writes, it takes a majority: one view alone may be ahead of the read.
	readers := c.Quorum.R
	views := min(c.Quorum.R, c.Quorum.Majority())
	if c.Quorum.R+c.Quorum.W > c.Quorum.N {
		readers = c.Quorum.N
		views = c.Quorum.Majority()
	}
	var exchanges []*exchange
	for _, share := range split(c.ring, entries, func(e wire.Entry) int { return c.ring.OfKey(e.Key) }) {
		x := &exchange{partition: share.partition, first: c.Quorum.N, need: c.Quorum.W, accepts: isStored}
		x.message = &wire.PutKeys{Entries: share.items, Repair: repair}
		if !repair && slices.ContainsFunc(share.items, namesLock) {
			x.aside = x.message
			x.message = &wire.PutKeys{Entries: share.items, Views: uint8(views)}
			x.few = readers
		}
		exchanges = append(exchanges, x)
	}
	return c.run(f, exchanges)
}

func namesLock(e wire.Entry) bool {
	_, _, ok := predicate.ParseLockVariable(e.Key)
	return ok
}

func isStored(m wire.Message) bool {
	_, ok := m.(*wire.Stored)
	return ok
}

// Watch adds and removes predicates over keys, and waits for every server.
func (c *Client) Watch(f *node.Fiber, change *wire.Watch) error {
	x := &exchange{message: change, first: c.ring.Servers, need: c.ring.Servers, accepts: isStored}
	for server := range c.ring.Servers {
		x.replicas = append(x.replicas, server)
	}
	return c.run(f, []*exchange{x})
}
