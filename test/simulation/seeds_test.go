package simulation

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

var (
	seeds = flag.Uint64("seeds", 600, "how many seeds to simulate")
	first = flag.Uint64("first", 1, "the first seed")
	most  = flag.Int("failures", 5, "how many failing seeds end the search")
	logs  = flag.Bool("logs", false, "print what the nodes and the faults do")
)

// enoughSeeds must meet with every fault, recovery and rare path.
const enoughSeeds = 500

func TestMain(m *testing.M) {
	debug.SetGCPercent(2000) // the live heap is tiny, so by default the collector would hardly rest
	m.Run()
}

// coverage sums up what the seeds have been through.
type coverage struct {
	sync.Mutex
	seeds, failures    int
	faults             simulator.Tally
	committed, aborted uint64
	virtual, slowest   time.Duration
	recoveries         map[job.Recovery]int
	paths              map[rarePath]int
}

func (c *coverage) add(s *scenario, outcome *simulator.Outcome) {
	c.seeds++
	for fault, count := range outcome.Faults {
		c.faults[fault] += count
	}
	c.committed = c.committed + outcome.Status.Committed
	c.aborted = c.aborted + outcome.Status.Aborted
	c.recoveries[s.plan.Spec.Settings.OnViolation] += outcome.Status.Recoveries
	for path := range s.taken {
		c.paths[path]++
	}
	c.virtual, c.slowest = c.virtual+outcome.Elapsed, max(c.slowest, outcome.Elapsed-s.config.Faults.For)
}

func TestSeeds(t *testing.T) {
	c := coverage{recoveries: map[job.Recovery]int{}, paths: map[rarePath]int{}}
	var taken atomic.Uint64
	var threads sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		threads.Go(func() {
			for n := taken.Add(1); n <= *seeds && simulate(t, *first+n-1, &c); n = taken.Add(1) {
			}
		})
	}
	threads.Wait()
	t.Logf("%d seeds from %d, %d failed: %d updates committed and %d aborted in %s of virtual time; the slowest job ended %s after its faults",
		c.seeds, *first, c.failures, c.committed, c.aborted, c.virtual.Round(time.Second), c.slowest.Round(time.Second))
	met := func(what string, count int) {
		if c.seeds < enoughSeeds {
			return
		}
		t.Logf("%9d %s", count, what)
		if count == 0 {
			t.Errorf("no seed met with %s", what)
		}
	}
	for fault, count := range c.faults {
		met(simulator.Fault(fault).String(), count)
	}
	for _, recovery := range recoveries[1:] {
		met("recovery by "+string(recovery), c.recoveries[recovery])
	}
	for _, path := range rarePaths {
		met(string(path), c.paths[path])
	}
}

// simulate runs a seed, and reports whether to go on.
func simulate(t *testing.T, seed uint64, c *coverage) bool {
	s, err := newScenario(seed)
	if err != nil {
		t.Errorf("seed %d: %v", seed, err)
		return false
	}
	if *logs {
		log := zerolog.New(zerolog.ConsoleWriter{Out: os.Stderr, NoColor: true, PartsExclude: []string{zerolog.TimestampFieldName}})
		s.config.Log = &log
	}
	outcome, err := s.run()
	c.Lock()
	defer c.Unlock()
	if outcome != nil {
		c.add(s, outcome)
	}
	if err != nil {
		c.failures++
		t.Errorf("seed %d: %v\n%s\nto replay: %s", seed, err, s, replayCommand(seed))
	}
	return c.failures < *most
}

func replayCommand(seed uint64) string {
	return fmt.Sprintf("go test ./test/simulation -run Seeds -seeds 1 -first %d -logs", seed)
}

func TestEverySeedReplaysExactly(t *testing.T) {
	for seed := range uint64(100) {
		var traces [2]uint64
		for i := range traces {
			s, err := newScenario(seed)
			if err != nil {
				t.Fatal(err)
			}
			outcome, _ := s.run() // TestSeeds is for the breaches
			traces[i] = outcome.Trace
		}
		if traces[0] != traces[1] {
			t.Errorf("seed %d gave the traces %x and %x", seed, traces[0], traces[1])
		}
	}
}
