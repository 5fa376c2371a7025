package worker

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
)

const (
	// cacheBytes bounds the blocks that a worker keeps, so its memory follows its tasks.
	cacheBytes = 48 << 20
	// roamingCacheBytes is the bound once a program looks at its neighbours' own edges
	// or names, which lie all over the graph.
	roamingCacheBytes = 1 << 30
)

// blockCache loads a job's blocks and keeps those used last.
type blockCache struct {
	env    node.Env
	spec   *job.Spec
	report func(error)

	entries     []cacheEntry
	size, limit int
	clock       uint64
}

type cacheEntry struct {
	block   *blocks.Block
	used    uint64
	loading bool
	waiters []func(error)
}

func newBlockCache(env node.Env, spec *job.Spec, report func(error)) *blockCache {
	return &blockCache{env: env, spec: spec, report: report, entries: make([]cacheEntry, len(spec.Graph.Blocks)), limit: cacheBytes}
}

func (c *blockCache) prefetch(index int) {
	if index >= len(c.entries) || c.entries[index].block != nil || c.entries[index].loading {
		return
	}
	entry := &c.entries[index]
	entry.loading = true
	c.env.Load(job.BlockName(index), func(data []byte, err error) {
		if err == nil {
			err = c.keep(index, data)
		}
		if err != nil {
			err = fmt.Errorf("block %d of the graph: %w", index, err)
		}
		waiters := entry.waiters
		entry.loading, entry.waiters = false, nil
		for _, wake := range waiters {
			wake(err)
		}
	})
}

func (c *blockCache) keep(index int, data []byte) error {
	block, err := blocks.DecodeAt(data, c.spec.Graph.Blocks, index, c.spec.Graph.Vertices)
	if err != nil {
		return err
	}
	for c.size += block.Size(); c.size > c.limit && c.evictOldest(); {
	}
	c.clock++
	c.entries[index].block, c.entries[index].used = block, c.clock
	return nil
}

func (c *blockCache) evictOldest() bool {
	var oldest *cacheEntry
	for i := range c.entries {
		if e := &c.entries[i]; e.block != nil && (oldest == nil || e.used < oldest.used) {
			oldest = e
		}
	}
	if oldest == nil {
		return false
	}
	c.size, oldest.block = c.size-oldest.block.Size(), nil
	return true
}

func (c *blockCache) get(f *node.Fiber, index int) *blocks.Block {
	entry := &c.entries[index]
	for entry.block == nil {
		f.Persist(c.env, c.report, func() error {
			c.prefetch(index)
			if entry.block != nil {
				return nil
			}
			return node.Await(f, func(done func(error)) { entry.waiters = append(entry.waiters, done) })
		})
	}
	c.clock++
	entry.used = c.clock
	return entry.block
}

// blockView is one task's way to the cache. It implements program.Graph.
type blockView struct {
	cache *blockCache
	fiber *node.Fiber
	own   map[int]*blocks.Block // held for as long as the task runs
	last  *blocks.Block
}

func (c *blockCache) view(f *node.Fiber) *blockView {
	return &blockView{cache: c, fiber: f, own: map[int]*blocks.Block{}}
}

// load fetches the blocks of sorted vertices side by side, and reads one block ahead.
func (v *blockView) load(vertices []uint32) {
	starts := v.cache.spec.Graph.Blocks
	var indexes []int
	next := 0
	for _, vertex := range vertices {
		if next < len(starts) && vertex >= starts[next] {
			next = blocks.IndexOf(starts, vertex) + 1
			indexes = append(indexes, next-1)
			v.cache.prefetch(next - 1)
		}
	}
	v.cache.prefetch(next)
	for _, index := range indexes {
		v.own[index] = v.cache.get(v.fiber, index)
	}
}

func (v *blockView) Block(position uint32) *blocks.Block {
	if v.last == nil || !v.last.Has(position) {
		index := blocks.IndexOf(v.cache.spec.Graph.Blocks, position)
		if v.last = v.own[index]; v.last == nil {
			v.cache.limit = roamingCacheBytes
			v.last = v.cache.get(v.fiber, index)
		}
	}
	return v.last
}
