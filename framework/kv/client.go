package kv

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// maxBatchBytes bounds the keys and values of one call.
const maxBatchBytes = 16 << 20

// Client reads and writes keys from one region, and does the replication itself.
// It is safe for concurrent use.
type Client struct {
	store    *Store
	endpoint *endpoint
}

// Get reads keys from R replicas, in one batch. The result lacks those that have no value.
func (c *Client) Get(ctx context.Context, keys ...string) (map[string]string, error) {
	all, err := c.Siblings(ctx, keys...)
	if err != nil {
		return nil, err
	}
	values := make(map[string]string, len(all))
	for key, siblings := range all {
		values[key] = siblings[len(siblings)-1]
		if len(siblings) > 1 && c.store.resolve != nil {
			values[key] = c.store.resolve(key, siblings)
		}
	}
	return values, nil
}

// Siblings is [Client.Get] without the resolver: it gives all of each key's concurrent values.
func (c *Client) Siblings(ctx context.Context, keys ...string) (map[string][]string, error) {
	if err := checkBatch(keys, 0); err != nil {
		return nil, err
	}
	keys = slices.Clone(keys)
	var sets []wire.Siblings
	if err := c.endpoint.call(ctx, func(f *node.Fiber) (err error) {
		sets, err = c.endpoint.client.Get(f, keys)
		return err
	}); err != nil {
		return nil, err
	}
	all := make(map[string][]string, len(keys))
	for i, key := range keys {
		delete(all, key) // it may have been asked for twice
		for _, version := range sets[i].Sorted() {
			all[key] = append(all[key], string(version.Value))
		}
	}
	return all, nil
}

// Put writes values in one batch, which each replica applies as one step. It reads their
// versions from R replicas, and so replaces the siblings there; then it sends to N and
// waits for W. After an error the write may yet take effect.
func (c *Client) Put(ctx context.Context, values map[string]string) error {
	keys := slices.Sorted(maps.Keys(values))
	size := 0
	encoded := make([][]byte, len(keys))
	for i, key := range keys {
		encoded[i] = []byte(values[key])
		size += len(values[key])
	}
	if err := checkBatch(keys, size); err != nil {
		return err
	}
	return c.endpoint.call(ctx, func(f *node.Fiber) error { return c.endpoint.client.Put(f, keys, encoded) })
}

// Close stops the client. Closing its store does so too.
func (c *Client) Close() {
	c.endpoint.close()
	c.store.mutex.Lock()
	defer c.store.mutex.Unlock()
	delete(c.store.clients, c)
}

func checkBatch(keys []string, size int) error {
	for _, key := range keys {
		if key == "" {
			return errors.New("kv: a key is empty")
		}
		size += len(key)
		if len(key) > predicate.MaxText {
			return fmt.Errorf("kv: key %.40q... is %d bytes long, and the most is %d", key, len(key), predicate.MaxText)
		}
	}
	if size > maxBatchBytes {
		return fmt.Errorf("kv: the batch is %d bytes, and the most is %d MiB", size, maxBatchBytes>>20)
	}
	return nil
}

// LockKeys returns the keys of Peterson's lock between a and b: flagA_B_A, flagA_B_B and
// turnA_B, with "_" and "%" escaped in the names. Both sides must give the names in the
// same order. A flag holds "true" or "false", and the turn a or b. If both sides are
// ever inside, the store reports a violation of the predicate mutexA_B.
func LockKeys(a, b string) (flagA, flagB, turn string) {
	lock := predicate.Lock{A: a, B: b}
	return lock.Key(predicate.FlagA), lock.Key(predicate.FlagB), lock.Key(predicate.Turn)
}
