package detect

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// cluster joins detectors and monitors by a network, on a virtual clock.
type cluster struct {
	testing.TB
	Findings
	config    Config
	now       int64
	detectors []*Detector
	monitors  []*Monitor
	inFlight  []Batch
	faults    *rand.Rand // if set, the network loses, repeats and reorders
}

func newCluster(t testing.TB, config Config) *cluster {
	c := &cluster{TB: t, config: config, now: int64(time.Hour)}
	for server := range config.Servers {
		c.detectors = append(c.detectors, must(NewDetector(config, server, 0)))
	}
	for shard := range c.detectors[0].config.Shards {
		c.monitors = append(c.monitors, must(NewMonitor(config, shard, c.now)))
	}
	return c
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (c *cluster) note(r Findings) {
	c.Violations = append(c.Violations, r.Violations...)
	c.Unknowns = append(c.Unknowns, r.Unknowns...)
}

func (c *cluster) register(p predicate.Predicate) {
	for _, d := range c.detectors {
		if err := d.Register(c.now, p, nil); err != nil {
			c.Fatal(err)
		}
	}
}

// put writes "key", "value" at some servers, a millisecond after the last event.
func (c *cluster) put(origin uint64, key, text string, servers ...int) {
	c.now += int64(time.Millisecond)
	for _, server := range servers {
		c.detectors[server].Put(c.now, nil, write(key, text, origin))
	}
}

func write(key, text string, origin uint64) Write {
	return Write{Value: Value{Variable: predicate.Variable{Name: key}, Text: text, Origin: origin}}
}

func (c *cluster) flush(server int) {
	c.inFlight = append(c.inFlight, c.detectors[server].Flush(c.now)...)
}

func (c *cluster) deliver() {
	batches := c.inFlight
	c.inFlight = nil
	if c.faults != nil {
		c.faults.Shuffle(len(batches), func(i, j int) { batches[i], batches[j] = batches[j], batches[i] })
	}
	for _, b := range batches {
		if c.faults != nil && c.faults.IntN(4) == 0 {
			c.inFlight = append(c.inFlight, b)
		}
		if c.faults == nil || c.faults.IntN(3) > 0 {
			c.note(must(c.monitors[b.Shard].Receive(c.now, b.Data)))
		}
	}
}

func (c *cluster) acknowledge() {
	for _, m := range c.monitors {
		c.note(m.Tick(c.now))
		for server, data := range m.Acks(c.now) {
			c.inFlight = append(c.inFlight, must(c.detectors[server].Acknowledge(c.now, data))...)
		}
	}
}

// round lets time pass and fires every timer, but for the silent servers'.
func (c *cluster) round(wait time.Duration, silent ...int) {
	c.now += int64(wait)
	for server := range c.detectors {
		if !slices.Contains(silent, server) {
			c.flush(server)
		}
	}
	c.deliver()
	c.acknowledge()
}

func (c *cluster) settle() {
	c.faults = nil
	for range 4 {
		c.round(time.Millisecond)
	}
}

func (c *cluster) clock() (merged hvc.Clock) {
	for _, d := range c.detectors {
		merged = merged.Merge(d.Clock())
	}
	return merged
}

// checked reports whether the first monitor has searched every server's candidates past a clock.
func (c *cluster) checked(through hvc.Clock) bool {
	for server := range c.detectors {
		if time, lost := c.monitors[0].Reached(server); lost || time <= through[server] {
			return false
		}
	}
	return true
}

func (c *cluster) active() (n int) {
	for _, m := range c.monitors {
		n += m.Active()
	}
	return n
}

func (c *cluster) expect(violations int, unknowns ...Reason) {
	c.Helper()
	var reasons []Reason
	for _, u := range c.Unknowns {
		reasons = append(reasons, u.Reason)
	}
	if len(c.Violations) != violations || !slices.Equal(slices.Compact(reasons), unknowns) {
		c.Fatalf("want %d violations and %q, got %+v", violations, unknowns, c.Findings)
	}
}

// allOnes is violated when every key holds 1.
func allOnes(name string, keys ...string) predicate.Predicate {
	var clause predicate.Clause
	for _, key := range keys {
		clause = append(clause, predicate.Condition{Variable: predicate.Variable{Name: key}, Value: "1"})
	}
	return predicate.Predicate{Name: name, Kind: predicate.Linear, Clauses: []predicate.Clause{clause}}
}
