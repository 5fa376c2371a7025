package detect

import (
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"time"

	"github.com/sanguine-graph/sanguine/internal/hashing"
)

// MaxServers is the most servers that can be monitored together.
const MaxServers = 64

// sweepPeriod is how often spare memory is given back.
const sweepPeriod = int64(time.Second)

const (
	defaultBatchBytes    = 256 << 10
	defaultBufferBytes   = 16 << 20
	defaultMaxCandidates = 1 << 22
	defaultSilence       = 5 * time.Second
	defaultLinger        = 30 * time.Second
)

// Config is shared by all detectors and monitors of a store.
type Config struct {
	Servers int
	// Shards is the number of monitors. The default is Servers.
	Shards int
	// Epsilon bounds how far the servers' physical clocks differ, or is
	// hvc.Infinite. Zero means that they share one clock.
	Epsilon time.Duration

	// BatchBytes bounds a batch's payload. The default is 256 KiB.
	BatchBytes int
	// BufferBytes bounds, for each pair of detector and monitor, the earlier
	// flushes kept to be sent again, and the batches that wait for a missing
	// one. The default is 16 MiB.
	BufferBytes int
	// MaxCandidates bounds the ended candidates that a monitor holds while it
	// waits for a slow server. The default is about four million.
	MaxCandidates int
	// Silence is how long a monitor waits for a server to make progress before
	// it reports Unknown and goes on without it. The default is 5 s.
	Silence time.Duration
	// Linger is how long a monitor remembers a reported write, so as not to
	// report a lagging replica's copy. The default is 30 s.
	Linger time.Duration
}

func (c Config) withDefaults() (Config, error) {
	if c.Servers < 1 || c.Servers > MaxServers {
		return c, fmt.Errorf("monitoring needs 1 to %d servers, not %d", MaxServers, c.Servers)
	}
	if min(c.Shards, c.BatchBytes, c.BufferBytes, c.MaxCandidates) < 0 || min(c.Epsilon, c.Silence, c.Linger) < 0 {
		return c, errors.New("monitoring settings must not be negative")
	}
	c.Shards = cmp.Or(c.Shards, c.Servers)
	c.BatchBytes = cmp.Or(c.BatchBytes, defaultBatchBytes)
	c.BufferBytes = cmp.Or(c.BufferBytes, defaultBufferBytes)
	c.MaxCandidates = cmp.Or(c.MaxCandidates, defaultMaxCandidates)
	c.Silence = cmp.Or(c.Silence, defaultSilence)
	c.Linger = cmp.Or(c.Linger, defaultLinger)
	return c, nil
}

// ShardOf returns which of shards monitors has the predicate with this name.
func ShardOf(name string, shards int) int { return shardOfKey(hash([]byte(name)), shards) }

// shardOfKey uses the high bits, as a table uses the low ones.
func shardOfKey(key uint64, shards int) int {
	return int((hashing.Mix(key) >> 32) * uint64(shards) >> 32)
}

// hash is the same in every process, and never zero.
func hash(data []byte) uint64 {
	h := fnv.New64a()
	_, _ = h.Write(data) // A hash never fails to write.
	return max(1, h.Sum64())
}
