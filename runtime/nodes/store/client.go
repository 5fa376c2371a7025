package store

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
)

const (
	firstTimeout  = 500 * time.Millisecond // the paper's
	secondTimeout = 2 * time.Second
	maxPatience   = 32              // times secondTimeout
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
	memory    *resident.Memory
	formats   cells.Formats
	patience  time.Duration // a factor on both timeouts, which grows while answers take longer than those
	clock     hvc.Clock     // the merge of the replicas' answers, which it carries between them
}

// NewClient returns the client of the node at self. One that reads no pages needs no memory.
func NewClient(env node.Env, spec *job.Spec, memory *resident.Memory, self node.Address) *Client {
	servers := spec.Settings.Servers
	c := &Client{
		Quorum: spec.Settings.Store, env: env, self: self, ring: RingOf(spec),
		memory: memory, formats: spec.CellFormats(), patience: 1,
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
	answers  []answer
	progress func()
}

type answer struct {
	wire.Message
	view *cells.View // if it brought a ticket
}

func (x *exchange) complete() bool { return len(x.answers) >= x.need }

// Receive takes an answer. It reports whether the answer was well formed.
func (c *Client) Receive(e wire.Envelope) bool {
	c.clock = c.clock.Merge(e.Clock)
	x := c.open[e.Request]
	server := int(e.From.ID)
	answer := answer{Message: e.Message}
	if pages, ok := e.Message.(*wire.Pages); ok {
		var redeemed bool
		answer.view, redeemed = c.memory.Redeem(pages.Parcel) // even if it is late, or the view would stay in memory
		if !redeemed {
			return true
		}
	}
	if x == nil {
		return true // it came after its quorum
	}
	if e.From.Role != node.Replica || !slices.Contains(x.replicas, server) || !x.accepts(e.Message) {
		return false
	}
	c.suspected[server] = time.Time{}
	if !slices.Contains(x.answered, server) {
		x.answered = append(x.answered, server)
		x.answers = append(x.answers, answer)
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
	began := c.env.Now()
	if c.await(f, exchanges, c.patience*firstTimeout) == nil {
		if c.env.Now().Sub(began) < firstTimeout {
			c.patience = max(1, c.patience/2)
		}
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
	if x := c.await(f, exchanges, c.patience*secondTimeout); x != nil {
		c.patience = min(2*c.patience, maxPatience)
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
		s.partition = partition
		s.items = append(s.items, item)
		s.indexes = append(s.indexes, uint32(i))
	}
	return slices.DeleteFunc(shares, func(s share[T]) bool { return len(s.items) == 0 })
}
