package store_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/resident"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

// network runs a store's replicas and clients on a virtual clock.
type network struct {
	processes uint64
	*testing.T
	spec   *job.Spec
	random *rand.Rand
	now    time.Duration
	events []event // the next is last
	nodes  map[node.Address]*host
	fibers node.Fibers

	jitter time.Duration // each message takes up to this long, beyond a millisecond
	loss   float64       // also the chance that it comes twice
	down   map[uint64]bool
}

type event struct {
	at   time.Duration
	fire func()
}

// host is one start of a node. A store uses no more of an Env than this.
type host struct {
	node.Env
	network *network
	self    node.Address
	receive func([]byte)
}

func newNetwork(t *testing.T, quorum string, servers int, seed uint64) *network {
	parsed, err := job.ParseQuorum(quorum)
	if err != nil {
		t.Fatal(err)
	}
	n := &network{
		T: t, random: rand.New(rand.NewPCG(seed, 0)), nodes: map[node.Address]*host{}, down: map[uint64]bool{},
		spec: &job.Spec{Settings: job.Settings{Store: parsed, Servers: cmp.Or(servers, parsed.N), NoMonitors: true}, Cells: 5000, Width: 1},
	}
	for server := range n.spec.Settings.Servers {
		n.restart(server)
	}
	t.Cleanup(n.fibers.Stop)
	return n
}

func replica(server int) node.Address { return node.Address{Role: node.Replica, ID: uint64(server)} }

func (n *network) host(self node.Address) *host {
	n.nodes[self] = &host{network: n, self: self}
	return n.nodes[self]
}

func (n *network) restart(server int) {
	store.StartReplica(n.host(replica(server)), n.spec, n.memory(), server)
}

// memory gives each node a process of its own.
func (n *network) memory() *resident.Memory {
	n.processes++
	return resident.New(n.spec, n.processes, 0)
}

// client returns one whose nearest replica has its number, where there is one.
func (n *network) client(id uint64) *store.Client {
	h := n.host(node.Address{Role: node.Client, ID: id})
	c := store.NewClient(h, n.spec, n.memory(), h.self)
	wire.Listen(h, new(uint64), func(e wire.Envelope) { c.Receive(e) })
	return c
}

func (n *network) after(delay time.Duration, fire func()) {
	at, _ := slices.BinarySearchFunc(n.events, n.now+delay, func(e event, at time.Duration) int { return cmp.Compare(at, e.at) })
	n.events = slices.Insert(n.events, at, event{n.now + delay, fire})
}

// run runs the bodies side by side, to their ends.
func (n *network) run(bodies ...func(*node.Fiber)) {
	left := len(bodies)
	limit := n.now + time.Hour
	for _, body := range bodies {
		n.fibers.Go(func(f *node.Fiber) {
			body(f)
			left--
		})
	}
	for left > 0 {
		next := n.events[len(n.events)-1]
		n.events, n.now = n.events[:len(n.events)-1], next.at
		if n.now > limit {
			n.Fatal("the store has stalled")
		}
		next.fire()
	}
}

func (n *network) sleep(f *node.Fiber, delay time.Duration) {
	node.Await(f, func(done func(struct{})) { n.after(delay, func() { done(struct{}{}) }) })
}

func (n *network) wait(delay time.Duration) { n.run(func(f *node.Fiber) { n.sleep(f, delay) }) }

func (n *network) cutOff(a node.Address) bool { return a.Role == node.Replica && n.down[a.ID] }

func (h *host) Now() time.Time              { return time.Unix(1e9, int64(h.network.now)) }
func (h *host) Listen(receive func([]byte)) { h.receive = receive }

func (h *host) After(delay time.Duration, fire func()) {
	h.network.after(delay, func() {
		if h.network.nodes[h.self] == h {
			fire()
		}
	})
}

func (h *host) Send(to node.Address, payload []byte) {
	n := h.network
	copies := 1
	if draw := n.random.Float64(); draw < n.loss || n.cutOff(h.self) || n.cutOff(to) {
		return
	} else if draw < 2*n.loss {
		copies = 2
	}
	for range copies {
		share := n.random.Float64()
		n.after(time.Millisecond+time.Duration(share*share*share*float64(n.jitter)), func() {
			if receiver := n.nodes[to]; receiver != nil {
				receiver.receive(slices.Clone(payload))
			}
		})
	}
}
