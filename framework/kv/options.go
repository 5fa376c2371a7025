package kv

import (
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// An Option changes the store that [Open] starts.
type Option func(*options)

type options struct {
	settings job.Settings
	resolve  Resolver
	err      error
}

// A Resolver makes one value of a key's siblings: values that were written without
// knowledge of each other. There are at least two, in the same order for every client.
// The last is the one that the default resolver picks, and that the monitors judge.
type Resolver func(key string, siblings []string) string

// WithStore sets the replicas of each key, and how many a read and a write wait for. The default is "N3R1W1".
func WithStore(quorum string) Option {
	return func(o *options) { o.settings.Store, o.err = job.ParseQuorum(quorum) }
}

// WithServers spreads the keys over more servers than N.
func WithServers(servers int) Option { return func(o *options) { o.settings.Servers = servers } }

// WithWAN delays messages as between three regions. The profiles are "aws", "lab50" and "lab100".
func WithWAN(profile string) Option { return func(o *options) { o.settings.WAN = profile } }

// WithSeed sets the seed of a WAN profile's jitter.
func WithSeed(seed uint64) Option { return func(o *options) { o.settings.Seed = seed } }

// WithEpsilon bounds how far the replicas' clocks differ. By default there is no bound.
func WithEpsilon(epsilon time.Duration) Option {
	return func(o *options) { o.settings.Epsilon = epsilon }
}

// WithoutMonitors turns the detectors and monitors off.
func WithoutMonitors() Option { return func(o *options) { o.settings.NoMonitors = true } }

// WithResolver sets how [Client.Get] makes one value of siblings. It runs on the caller's goroutine.
func WithResolver(resolve Resolver) Option { return func(o *options) { o.resolve = resolve } }
