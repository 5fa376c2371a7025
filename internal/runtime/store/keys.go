package store

import (
	"github.com/sanguine-graph/sanguine/internal/runtime/node"
	"github.com/sanguine-graph/sanguine/internal/runtime/siblings"
	"github.com/sanguine-graph/sanguine/internal/runtime/wire"
)

// Get reads named keys from R replicas and returns each one's siblings. Where the
// replicas differ it first writes the newest back, which repairs the stale ones
// and keeps a later read from going back in time.
func (c *Client) Get(f *node.Fiber, keys []string) ([]siblings.Set, error) {
	sets, stale, err := c.readKeys(f, keys)
	if err == nil && len(stale) > 0 {
		err = c.writeKeys(f, stale)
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
		version := sets[i].Successor(siblings.Tick{Writer: c.self.ID, Count: c.writes}, values[i])
		entries[i] = wire.Entry{Key: key, Versions: siblings.Set{version}}
	}
	return c.writeKeys(f, entries)
}

func (c *Client) readKeys(f *node.Fiber, keys []string) (sets []siblings.Set, stale []wire.Entry, err error) {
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
	sets = make([]siblings.Set, len(keys))
	for i, share := range shares {
		for at, key := range share.items {
			merged, differ := mergeAnswers(exchanges[i].answers, at)
			if sets[share.index(uint32(at))] = merged; differ {
				stale = append(stale, wire.Entry{Key: key, Versions: merged})
			}
		}
	}
	return sets, stale, nil
}

func mergeAnswers(answers []wire.Message, at int) (merged siblings.Set, differ bool) {
	for _, answer := range answers {
		merged, _ = merged.Merge(answer.(*wire.Keys).Versions[at])
	}
	for _, answer := range answers {
		_, lacked := answer.(*wire.Keys).Versions[at].Merge(merged)
		differ = differ || lacked
	}
	return merged, differ
}

func (c *Client) writeKeys(f *node.Fiber, entries []wire.Entry) error {
	var exchanges []*exchange
	for _, share := range split(c.ring, entries, func(e wire.Entry) int { return c.ring.OfKey(e.Key) }) {
		exchanges = append(exchanges, &exchange{
			partition: share.partition, message: &wire.PutKeys{Entries: share.items}, first: c.Quorum.N, need: c.Quorum.W,
			accepts: func(m wire.Message) bool {
				_, ok := m.(*wire.Stored)
				return ok
			},
		})
	}
	return c.run(f, exchanges)
}
