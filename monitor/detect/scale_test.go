package detect

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/hvc"
)

func heap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// population makes predicate i active or idle at server 0, in one of three ways.
type population func(c *cluster, i int, active bool)

var populations = map[string]population{
	"packed": func(c *cluster, i int, active bool) {
		if sides := []Side{{Own: uint32(i), Rival: uint32(i + 1)}}; active {
			c.detectors[0].Claim(c.now, nil, 1, Admission{}, sides)
		} else {
			c.detectors[0].Release(c.now, nil, 1, sides)
		}
	},
	"inferred": func(c *cluster, i int, active bool) {
		edge := "a_" + strconv.Itoa(i)
		c.detectors[0].Put(c.now, nil, write("flag"+edge+"_a", strconv.FormatBool(active), 1), write("turn"+edge, edge[2:], 1))
	},
	"registered": func(c *cluster, i int, active bool) {
		if name := strconv.Itoa(i); active {
			c.register(allOnes(name, name, "y"+name))
			c.detectors[0].Put(c.now, nil, write(name, "1", 1))
		} else {
			c.detectors[0].Remove(c.now, name)
		}
	},
}

func (p population) set(c *cluster, n int, active bool) {
	for i := range n {
		p(c, i, active)
	}
	c.round(time.Second)
	c.round(time.Second)
}

func TestMemoryFollowsActivePredicates(t *testing.T) {
	for name, p := range populations {
		t.Run(name, func(t *testing.T) {
			c := newCluster(t, Config{Servers: 1, Epsilon: time.Millisecond})
			empty := heap()
			var each []int64
			for _, n := range []int{20_000, 200_000} {
				p.set(c, n, true)
				if c.active() != n || c.detectors[0].Predicates() != n {
					t.Fatalf("%d and %d active, want %d", c.active(), c.detectors[0].Predicates(), n)
				}
				each = append(each, (heap()-empty)/int64(n))
			}
			p.set(c, 200_000, false)
			left := heap() - empty
			t.Logf("bytes per predicate: %d at 20,000 and %d at 200,000; %d left in all", each[0], each[1], left)
			if each[1] > 2*each[0] || left > 256<<10 || c.active()+c.detectors[0].Predicates() != 0 {
				t.Fatal("memory is out of proportion, or did not return")
			}
			c.expect(0)
		})
	}
}

func BenchmarkActivePredicates(b *testing.B) {
	for _, name := range []string{"packed", "inferred", "registered"} {
		for _, n := range []int{20_000, 200_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for b.Loop() {
					c := newCluster(b, Config{Servers: 1})
					populations[name].set(c, n, true)
					populations[name].set(c, n, false)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/predicate")
			})
		}
	}
}

// BenchmarkPackedLocks times an edge's claim and release at its task's nearest
// replica, and its whole life at the monitor, with 5,000 edges per flush.
func BenchmarkPackedLocks(b *testing.B) {
	c := newCluster(b, Config{Servers: 3, Epsilon: time.Millisecond})
	d := c.detectors[0]
	tasks := [10][500]Side{}
	var vertex uint32
	var detecting time.Duration
	b.ReportAllocs()
	for b.Loop() {
		start := time.Now()
		for task := range tasks {
			sides := tasks[task][:]
			d.Release(c.now, nil, uint64(task), sides)
			for i := range sides {
				vertex++
				sides[i] = Side{Own: vertex, Rival: vertex * 31}
			}
			d.Claim(c.now, nil, uint64(task), Admission{}, sides)
		}
		c.flush(0)
		detecting += time.Since(start)
		c.round(5*time.Millisecond, 0)
	}
	b.ReportMetric(float64(detecting)/float64(vertex), "detector-ns/edge")
	b.ReportMetric(float64(b.Elapsed()-detecting)/float64(vertex), "monitor-ns/edge")
}

// BenchmarkConjunctive times a PUT to five replicas, among predicates of ten
// conjuncts. Each is true 1% of the time, half of that in step with the rest of
// its predicate, for by chance alone all ten would never meet.
func BenchmarkConjunctive(b *testing.B) {
	for _, predicates := range []int{1, 100} {
		for _, epsilon := range []time.Duration{time.Millisecond, 20 * time.Millisecond, hvc.Infinite} {
			b.Run(fmt.Sprint(predicates, "/", epsilon), func(b *testing.B) { conjunctive(b, predicates, epsilon) })
		}
	}
}

func conjunctive(b *testing.B, predicates int, epsilon time.Duration) {
	c := newCluster(b, Config{Servers: 5, Epsilon: epsilon})
	r := rand.New(rand.NewPCG(1, 0))
	keys := make([][10]string, predicates)
	for p := range keys {
		for i := range keys[p] {
			keys[p][i] = fmt.Sprint(p, ".", i)
		}
		c.register(allOnes(strconv.Itoa(p), keys[p][:]...))
	}
	var puts uint64
	for b.Loop() {
		for round := range 100 {
			together := r.IntN(200) == 0
			for _, key := range keys[round%predicates] {
				puts++
				c.now += int64(5 * time.Microsecond)
				w := write(key, strconv.FormatUint(bit(together || r.IntN(200) == 0), 10), puts)
				for _, d := range c.detectors {
					d.Put(c.now, nil, w)
				}
			}
		}
		c.round(0)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(puts), "ns/put")
	b.ReportMetric(float64(len(c.Violations)), "violations")
	b.ReportMetric(float64(len(c.Unknowns)), "unknowns")
}

// BenchmarkBacklog times a hot predicate whose candidates all wait for one
// server's late batches.
func BenchmarkBacklog(b *testing.B) {
	for b.Loop() {
		c := newCluster(b, Config{Servers: 3, Shards: 1})
		c.register(allOnes("p", "x", "y"))
		var late []Batch
		for i := range uint64(10_000) {
			c.now += 1000
			for _, d := range c.detectors {
				d.Put(c.now, nil, write([]string{"x", "y"}[i/2%2], []string{"1", "0"}[i%2], i))
			}
			if i%50 == 49 {
				late = append(late, c.detectors[2].Flush(c.now)...)
				c.round(0, 2)
			}
		}
		c.inFlight = late
		c.settle()
		c.expect(0)
	}
}
