package store_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/nodes/store"
)

func put(f *node.Fiber, c *store.Client, key, value string) error {
	return c.Put(f, []string{key}, [][]byte{[]byte(value)})
}

func get(f *node.Fiber, c *store.Client, key string) (string, error) {
	sets, err := c.Get(f, []string{key})
	if err != nil || len(sets[0]) == 0 {
		return "", err
	}
	return string(sets[0].Resolve().Value), nil
}

func (n *network) put(c *store.Client, key, value string) {
	n.run(func(f *node.Fiber) {
		if err := put(f, c, key, value); err != nil {
			n.Errorf("PUT %s: %v", key, err)
		}
	})
}

// expect reads a key's siblings, which want lists with spaces between.
func (n *network) expect(c *store.Client, key, want string) {
	n.Helper()
	var got []string
	var failure error
	n.run(func(f *node.Fiber) {
		sets, err := c.Get(f, []string{key})
		failure = err
		if err == nil {
			for _, version := range sets[0].Sorted() {
				got = append(got, string(version.Value))
			}
		}
	})
	if failure != nil || strings.Join(got, " ") != want {
		n.Errorf("GET %s = %.20q, %v; want %.20q", key, got, failure, want)
	}
}

func TestConcurrentWritesAreSiblingsUntilTheNextWrite(t *testing.T) {
	n := newNetwork(t, "N3R1W1", 0, 1)
	a := n.client(0)
	b := n.client(1)
	n.run(func(f *node.Fiber) { _ = put(f, a, "key", "a") }, func(f *node.Fiber) { _ = put(f, b, "key", "b") })
	n.expect(a, "key", "a b")
	n.expect(b, "key", "a b")
	n.put(a, "key", "c")
	n.expect(b, "key", "c")
}

func TestASecondRoundFollowsATimeout(t *testing.T) {
	n := newNetwork(t, "N3R2W2", 0, 1)
	c := n.client(0)
	n.put(c, "key", "1")
	n.down[0] = true
	for _, want := range []time.Duration{502 * time.Millisecond, 2 * time.Millisecond} { // the silent one is then asked last
		began := n.now
		n.expect(c, "key", "1")
		if n.now-began != want {
			t.Errorf("the GET took %s, want %s", n.now-began, want)
		}
	}
	n.down[1] = true
	n.run(func(f *node.Fiber) {
		if _, err := get(f, c, "key"); err == nil || !strings.Contains(err.Error(), "1 of the 2 replicas") {
			t.Errorf("without a quorum: %v", err)
		}
	})
}

func TestAQuorumReadRepairsAStaleReplica(t *testing.T) {
	n := newNetwork(t, "N3R2W2", 0, 1)
	writer := n.client(0)
	local := n.client(2)
	local.Quorum.R = 1
	n.down[2] = true
	n.put(writer, "key", "1")
	n.down[2] = false
	n.expect(local, "key", "")
	n.expect(n.client(1), "key", "1")
	n.expect(local, "key", "1")
}

func TestAReplicaCatchesUpOnKeysThatNobodyReads(t *testing.T) {
	for _, servers := range []int{3, 5} {
		n := newNetwork(t, "N3R1W1", servers, 1)
		writer := n.client(0)
		reader := n.client(2)
		value := strings.Repeat("v", 40_000) // several messages' worth in all
		check := func() {
			n.loss = 0.2
			n.wait(10 * time.Second)
			n.loss = 0
			for i := range 60 {
				n.expect(reader, fmt.Sprint("key", i), value)
			}
		}
		n.down[2] = true
		for i := range 120 {
			n.put(writer, fmt.Sprint("key", i%60), value[:len(value)-1+i/60])
		}
		n.down[2] = false
		check()
		n.restart(2)
		check()
	}
}

func TestEachKeyLivesOnNOfTheServers(t *testing.T) {
	n := newNetwork(t, "N2R1W2", 5, 1)
	ring := store.RingOf(n.spec)
	c := n.client(0)
	partitions := map[int]bool{}
	for i := range 20 {
		key := fmt.Sprint("key", i)
		clear(n.down)
		n.put(c, key, "1")
		n.wait(2 * time.Second)
		for server := range 5 {
			n.down[uint64(server)] = !ring.HoldsKey(server, key)
		}
		n.expect(c, key, "1")
		partitions[ring.OfKey(key)] = true
		lock := fmt.Sprint("a_", i)
		if turn := ring.OfKey("turn" + lock); ring.OfKey("flag"+lock+"_a") != turn || ring.OfKey(fmt.Sprint("flag", lock, "_", i)) != turn {
			t.Errorf("the keys of lock %s are apart", lock)
		}
	}
	if len(partitions) != 5 {
		t.Errorf("the keys fell in %d partitions", len(partitions))
	}
}
