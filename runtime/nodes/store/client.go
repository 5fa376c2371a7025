package store

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	firstTimeout  = 500 * time.Millisecond // the paper's
	secondTimeout = 2 * time.Second
	suspicion     = 5 * time.Second // how long a silent replica is asked last
)

// Client talks to a job's replicas, and does the replication itself. Its node hands it the answers.
type Client struct {
	Quorum job.Quorum // of Get and Put; it may change between them, but for N

	env       node.Env
	self      node.Address
	ring      Ring
	distance  []time.Duration
	suspected []time.Time // until when
	requests  uint64
	open      map[uint64]*exchange
	writes    uint64
	clock     hvc.Clock // the merge of the replicas' answers, which it carries between them
}

// NewClient returns the client of the node at self.
func NewClient(env node.Env, spec *job.Spec, self node.Address) *Client {
	servers := spec.Settings.Servers
	c := &Client{
		Quorum: spec.Settings.Store, env: env, self: self, ring: RingOf(spec),
		distance: make([]time.Duration, servers), suspected: make([]time.Time, servers), open: map[uint64]*exchange{},
	}
	profile, _ := wan.Lookup(spec.Settings.WAN) // without a WAN every delay is zero
	for server := range c.distance {
		spread := (uint64(server) + uint64(servers) - self.ID%uint64(servers)) % uint64(servers) // shares equal replicas out
		c.distance[server] = profile.OneWay(self.Region(wan.Regions), server%wan.Regions) + time.Duration(spread)
	}
	return c
}

// exchange is one request to the replicas of one partition.
type exchange struct {
	partition int
	message   wire.Message
	first     int                     // replicas asked in the first round
	need      int                     // answers to wait for
	accepts   func(wire.Message) bool // whether an answer has the right shape

	// If aside is set, only the nearest few of the first round get message, and the rest get aside.
	aside wire.Message
	few   int
	// silentAside says that an aside has no answer.
	silentAside bool

	payload  []byte
	replicas []int // nearest first; by default the partition's
	answered []int
	answers  []wire.Message
	progress func()
}

func (x *exchange) complete() bool { return len(x.answers) >= x.need }

// Receive takes an answer. It reports whether the answer was well formed.
func (c *Client) Receive(e wire.Envelope) bool {
	c.clock = c.clock.Merge(e.Clock)
	x, server := c.open[e.Request], int(e.From.ID)
	if x == nil {
		return true // it came after its quorum
	}
	if e.From.Role != node.Replica || !slices.Contains(x.replicas, server) || !x.accepts(e.Message) {
		return false
	}
	if c.suspected[server] = (time.Time{}); !slices.Contains(x.answered, server) {
		x.answered, x.answers = append(x.answered, server), append(x.answers, e.Message)
		x.progress()
	}
	return true
}

// run sends the exchanges and waits for their quorums. After a timeout it tries a
// second round, to every replica that has not answered.
func (c *Client) run(f *node.Fiber, exchanges []*exchange) error {
	for _, x := range exchanges {
		c.requests++
		c.open[c.requests] = x
		defer delete(c.open, c.requests)
		c.start(x)
	}
	if c.await(f, exchanges, firstTimeout) == nil {
		return nil
	}
	for _, x := range exchanges {
		for i, server := range x.replicas {
			if !x.complete() && !slices.Contains(x.answered, server) {
				if i < x.first && (i < x.few || !x.silentAside) {
					c.suspected[server] = c.env.Now().Add(suspicion)
				}
				c.env.Send(replicaAddress(server), x.payload)
			}
		}
	}
	if x := c.await(f, exchanges, secondTimeout); x != nil {
		return fmt.Errorf("the store: %d of the %d replicas that it needs have answered", len(x.answers), x.need)
	}
	return nil
}

func (c *Client) start(x *exchange) {
	if x.replicas == nil {
		x.replicas = c.nearestFirst(x.partition)
	}
	x.payload = c.encode(c.requests, x.message)
	aside := x.payload
	if x.aside != nil && x.few < x.first {
		aside = c.encode(c.requests, x.aside) // first, so that no rival's claim slips between the sends
	}
	for i, server := range x.replicas[:x.first] {
		if i < x.few {
			c.env.Send(replicaAddress(server), x.payload)
		} else {
			c.env.Send(replicaAddress(server), aside)
		}
	}
}

func (c *Client) encode(request uint64, m wire.Message) []byte {
	return wire.Envelope{From: c.self, Request: request, Clock: c.clock, Message: m}.Encode()
}

// await returns an exchange that still lacks its quorum after the timeout, or nil.
func (c *Client) await(f *node.Fiber, exchanges []*exchange, timeout time.Duration) *exchange {
	lacking := func() *exchange {
		if at := slices.IndexFunc(exchanges, func(x *exchange) bool { return !x.complete() }); at >= 0 {
			return exchanges[at]
		}
		return nil
	}
	node.Await(f, func(done func(struct{})) {
		progress := func() {
			if lacking() == nil {
				done(struct{}{})
			}
		}
		for _, x := range exchanges {
			x.progress = progress
		}
		c.env.After(timeout, func() { done(struct{}{}) })
		progress()
	})
	return lacking()
}

func (c *Client) nearestFirst(partition int) []int {
	now := c.env.Now()
	cost := func(server int) time.Duration {
		if now.Before(c.suspected[server]) {
			return time.Hour + c.distance[server]
		}
		return c.distance[server]
	}
	servers := c.ring.Replicas(partition)
	slices.SortFunc(servers, func(a, b int) int { return cmp.Compare(cost(a), cost(b)) })
	return servers
}

// share is the part of a batch that falls in one partition.
type share[T any] struct {
	partition int
	items     []T
	indexes   []uint32 // of the items in the batch; nil when the share is the whole batch
}

func (s share[T]) index(i uint32) uint32 {
	if s.indexes == nil {
		return i
	}
	return s.indexes[i]
}

func split[T any](ring Ring, batch []T, partitionOf func(T) int) []share[T] {
	if ring.Partitions() == 1 {
		return []share[T]{{items: batch}}
	}
	shares := make([]share[T], ring.Partitions())
	for i, item := range batch {
		partition := partitionOf(item)
		s := &shares[partition]
		s.partition, s.items, s.indexes = partition, append(s.items, item), append(s.indexes, uint32(i))
	}
	return slices.DeleteFunc(shares, func(s share[T]) bool { return len(s.items) == 0 })
}
