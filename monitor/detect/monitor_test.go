package detect

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// newPair watches x = 1 ∧ y = 1 on two servers.
func newPair(t *testing.T, config Config) *cluster {
	config.Servers = 2
	config.Shards = 1
	c := newCluster(t, config)
	c.register(allOnes("p", "x", "y"))
	c.settle()
	return c
}

func TestOpenViolationIsReportedAtTheNextFlushAndOnce(t *testing.T) {
	c := newPair(t, Config{})
	c.put(1, "x", "1", 0)
	c.put(2, "y", "1", 0)
	began := c.now
	through := c.clock()
	if c.checked(through) {
		t.Fatal("checked before the flush")
	}
	c.round(time.Millisecond)
	c.expect(1)
	v := c.Violations[0]
	if v.Predicate != "p" || v.Began != began || v.Cut[0].Values[0].Origin != 1 || v.Cut[1].Values[0].Origin != 2 || !v.Cut[1].Open {
		t.Fatalf("violation = %+v", v)
	}
	if !c.checked(through) {
		t.Fatal("not checked after the flush")
	}
	c.put(3, "x", "0", 0)
	c.put(4, "y", "0", 0)
	c.round(time.Second)
	// A lagging replica repeats it all, long after the candidates are gone.
	c.put(1, "x", "1", 1)
	c.put(2, "y", "1", 1)
	c.settle()
	c.expect(1)
	c.put(5, "x", "1", 0)
	c.settle()
	c.expect(2)
}

func TestLaggingReplicaDoesNotMixJournalPrefixes(t *testing.T) {
	c := newCluster(t, Config{Servers: 2})
	p := allOnes("p", "u", "v")
	p.Clauses[0][0].Vertex = true
	p.Clauses[0][1].Vertex = true
	c.register(p)
	commit := func(server int, sequence uint64, vertex, text string) {
		w := write(vertex, text, sequence)
		w.Vertex = true
		c.detectors[server].Put(c.now, nil, w)
		c.settle()
	}
	commit(1, 1, "u", "1")
	commit(0, 1, "u", "1")
	commit(0, 2, "u", "2")
	commit(0, 3, "v", "1")
	c.expect(0)
	commit(0, 4, "u", "1")
	c.expect(1)
}

func TestRegisterAndRemoveAtRunTime(t *testing.T) {
	c := newCluster(t, Config{Servers: 1})
	p := allOnes("p", "x", "y")
	d := c.detectors[0]
	p.Clauses[0][1].Op = predicate.NotEqual
	if err := d.Register(c.now, p, func(v predicate.Variable) (string, uint64, bool) {
		return map[string]string{"x": "1"}[v.Name], 9, v.Name == "x"
	}); err != nil {
		t.Fatal(err)
	}
	c.settle()
	c.expect(0) // y is not held here, so nothing is known of it
	c.put(10, "y", "0", 0)
	c.settle()
	c.expect(1)
	d.Remove(c.now, "p")
	c.put(11, "y", "1", 0)
	c.put(12, "y", "0", 0)
	c.settle()
	c.expect(1)
	if d.Watches(predicate.Variable{Name: "x"}) || c.active() != 0 || d.Register(c.now, predicate.Predicate{}, nil) == nil {
		t.Fatal("a removed or invalid predicate is watched")
	}
}

func TestWhatCannotBeCheckedIsUnknown(t *testing.T) {
	for name, test := range map[string]struct {
		config Config
		reason Reason
		fault  func(*cluster)
	}{
		"batches gone": {Config{BufferBytes: 100, BatchBytes: 16}, Lost, func(c *cluster) {
			for range 20 {
				c.detectors[0].Flush(c.now)
			}
		}},
		"silent server": {Config{}, Silent, func(c *cluster) {
			c.round(6*time.Second, 0)
			if _, lost := c.monitors[0].Reached(0); !lost {
				c.Fatal("the silent server is still waited for")
			}
		}},
		"restarted server": {Config{}, Restarted, func(c *cluster) {
			c.detectors[0] = must(NewDetector(c.config, 0, 1))
			c.register(allOnes("p", "x", "y"))
			c.put(1, "x", "1", 0)
			c.detectors[0].Flush(c.now)
		}},
		"restarted monitor": {Config{}, Lost, func(c *cluster) { c.monitors[0] = must(NewMonitor(c.config, 0, c.now)) }},
		"overload": {Config{MaxCandidates: 4}, Overloaded, func(c *cluster) {
			for origin := range uint64(20) {
				c.put(100+origin, "x", []string{"0", "1"}[origin%2], 0)
			}
			c.round(0, 1)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			c := newPair(t, test.config)
			c.put(1, "x", "1", 0)
			c.detectors[0].Claim(c.now, nil, 10, Admission{}, testSides[0])
			c.settle()
			test.fault(c)
			c.detectors[0].Claim(c.now, nil, 10, Admission{}, testSides[0])
			c.put(3, "z", "1", 0, 1)
			through := c.clock()
			c.settle()
			c.expect(0, test.reason)
			if !c.checked(through) || c.Unknowns[len(c.Unknowns)-1].Ongoing {
				t.Fatalf("not checked after %+v", c.Unknowns)
			}
			// What was open before the fault is known again.
			c.put(2, "y", "1", 1)
			c.detectors[1].Claim(c.now, nil, 11, Admission{}, testSides[1])
			through = c.clock()
			c.settle()
			c.expect(2, test.reason)
			if !c.checked(through) {
				t.Fatal("not checked after recovery")
			}
		})
	}
}

// chaos drives keys and locks through a bad network with buffers too small for it.
func chaos(t *testing.T, seed uint64) *cluster {
	c := newPair(t, Config{Epsilon: hvc.Infinite, BatchBytes: 64, BufferBytes: 300, Silence: 8 * time.Millisecond})
	r := rand.New(rand.NewPCG(seed, 0))
	c.faults = r
	for origin := range uint64(40) {
		c.put(origin, []string{"x", "y"}[r.IntN(2)], []string{"0", "1"}[r.IntN(2)], r.IntN(2))
		step := lockStep{task: r.Uint64N(2), claim: r.IntN(2) == 0}
		step.packed(c.detectors[r.IntN(2)], c.now, nil)
		step.named(c.detectors[r.IntN(2)], c.now, nil)
		c.round(0, r.IntN(4))
	}
	c.settle()
	c.settle()
	return c
}

func TestChaosReplaysAndHeals(t *testing.T) {
	for seed := range uint64(100) {
		c := chaos(t, seed)
		if !reflect.DeepEqual(c.Findings, chaos(t, seed).Findings) {
			t.Fatalf("seed %d: two runs differ", seed)
		}
		c.put(99, "z", "1", 0, 1)
		through := c.clock()
		c.settle()
		if !c.checked(through) {
			t.Fatalf("seed %d: not checked once faults have stopped", seed)
		}
	}
}

func TestDamagedMessagesCrashNothing(t *testing.T) {
	malformed := 0
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		c := newPair(t, Config{Epsilon: 5})
		for server, d := range c.detectors {
			c.put(1, []string{"x", "y"}[server], "1", server)
			for task := range uint64(4) {
				lockStep{task: uint64(server), claim: task%2 == 0}.packed(d, c.now, nil)
				lockStep{task: uint64(server), claim: task%2 == 0}.named(d, c.now, nil)
			}
		}
		c.flush(1)
		c.deliver()
		damage := func(data []byte) []byte {
			data = slices.Clone(data)
			data[r.IntN(len(data))] ^= byte(1 + r.IntN(255))
			return data
		}
		// A fresh checksum lets damage reach the decoders.
		reseal := func(data []byte) []byte { return seal(data[:len(data)-4-r.IntN(2)*r.IntN(len(data)-4)]) }
		m := c.monitors[0]
		d := c.detectors[0]
		data := damage(d.Flush(c.now)[0].Data)
		ack := damage(m.Acks(c.now)[0])
		_, batchErr := m.Receive(c.now, data)
		if _, ackErr := d.Acknowledge(c.now, ack); batchErr == nil || ackErr == nil {
			t.Fatalf("seed %d: damage passed the checksum", seed)
		}
		if report, err := m.Receive(c.now, reseal(data)); err == nil && len(report.Unknowns) > 0 {
			malformed++
		}
		if batches, err := d.Acknowledge(c.now, reseal(ack)); err != nil && batches != nil {
			t.Fatalf("seed %d: a refused ack was answered", seed)
		}
		c.round(time.Millisecond)
	}
	if malformed == 0 {
		t.Fatal("no damage reached the records")
	}
}

func TestHopelessSearchIsUnknown(t *testing.T) {
	const servers = 9
	c := newCluster(t, Config{Servers: servers, Shards: 1, Epsilon: hvc.Infinite})
	keys := strings.Split("abcdefghijklmnopqr", "")
	c.register(allOnes("p", keys...))
	// Every server shows pairs of keys, but those that hold a, b or c share one
	// partner, so nine pairs never cover all eighteen.
	for server, d := range c.detectors {
		for i := range keys[1:] {
			partner := max(3, i+1)
			for _, text := range []string{"1", "0"} {
				d.Put(c.now, nil, write(keys[i], text, uint64(i)), write(keys[partner], text, uint64(i)))
			}
		}
		c.flush(server)
	}
	c.deliver()
	c.expect(0, TooComplex)
}
