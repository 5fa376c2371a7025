//go:build unix && chaos

package fleet

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

var (
	faults   = flag.Int("faults", 24, "kills and freezes in all")
	clusters = flag.Int("clusters", 4, "clusters that share them, side by side, since each mostly waits for elections")
	seed     = flag.Uint64("seed", 0, "of the schedule; 0 draws one")
)

const (
	chaosWorkers = 2
	// longestOutage is how long a cluster may be left without a majority.
	longestOutage = 3 * time.Second
	// A job is finished, checked and replaced after so many steps.
	stepsPerJob = 4
	// chaosBatch is small, so that a slow job commits several times a second.
	chaosBatch = 4
)

type health int

const (
	running health = iota
	frozen
	dead
)

// chaos is one cluster under a schedule. Its members are the three nodes, and then the workers.
type chaos struct {
	*trio
	random  *rand.Rand
	js      jetstream.JetStream
	workers [chaosWorkers]*process
	health  [3 + chaosWorkers]health
	job     *slowJob

	faults, jobs int
	waits        []time.Duration
}

func TestChaos(t *testing.T) {
	t.Parallel()
	if *seed == 0 {
		*seed = rand.Uint64N(1 << 32)
	}
	t.Logf("seed %d", *seed)
	var mutex sync.Mutex
	var total chaos
	t.Cleanup(func() {
		slices.Sort(total.waits)
		if n := len(total.waits); n > 0 {
			t.Logf("seed %d: %d faults in %d steps, %d jobs checked and verified; commits came again after a median of %s, and at most %s",
				*seed, total.faults, n, total.jobs, total.waits[n/2], total.waits[n-1])
		}
	})
	for number := range *clusters {
		t.Run(fmt.Sprint(number), func(t *testing.T) {
			c := &chaos{trio: newTrio(t), random: rand.New(rand.NewPCG(*seed, uint64(number)))}
			c.endure((*faults + *clusters - 1) / *clusters)
			mutex.Lock()
			defer mutex.Unlock()
			total.faults += c.faults
			total.jobs += c.jobs
			total.waits = append(total.waits, c.waits...)
		})
	}
}

func (c *chaos) endure(faults int) {
	c.up(0, 1, 2)
	for i := range c.workers {
		c.workers[i] = c.startWorker()
	}
	c.js = c.connect(c.urls())
	for c.faults < faults {
		c.submit()
		for step := 0; step < stepsPerJob && c.faults < faults; step++ {
			c.step()
		}
		c.finish()
	}
}

// submit starts a job on whichever nodes are up.
func (c *chaos) submit() {
	mode := []string{"optimistic", "sequential"}[c.random.IntN(2)]
	submit := c.start(tally, "submit", "tally", graph, fmt.Sprint("--batch=", chaosBatch), "--mode", mode,
		"--param=pace=150", "--param", "gate="+c.path(c.gate()))
	submit.exits(0, "")
	c.job = c.watch(strings.TrimSpace(submit.stdout.String()))
	c.progresses("a submit", time.Now())
}

func (c *chaos) gate() string { return fmt.Sprint("gate-", c.jobs) }

func (c *chaos) finish() {
	c.write(c.gate(), "")
	c.delivers(vertices, "result", c.job.id)
	c.run(sanguine, "rm", c.job.id)
	c.jobs++
}

// step harms any subset of the members, brings back some, and wants progress.
func (c *chaos) step() {
	var story []string
	victims := 1 + c.random.IntN(len(c.health))
	for _, member := range c.random.Perm(len(c.health))[:victims] {
		story = append(story, c.harm(member))
	}
	time.Sleep(time.Duration(c.random.Int64N(int64(longestOutage))))
	for _, member := range c.random.Perm(len(c.health)) {
		if stays := c.random.IntN(3) > 0; !stays || c.needs(member) {
			story = append(story, c.revive(member))
		}
	}
	c.progresses(strings.Join(slices.DeleteFunc(story, func(s string) bool { return s == "" }), ", "), time.Now())
}

// needs reports whether a member's kind is too few: jobs need two nodes and a worker.
func (c *chaos) needs(member int) bool {
	kind := c.health[:3]
	least := 2
	if member >= len(c.nodes) {
		kind = c.health[3:]
		least = 1
	}
	for _, h := range kind {
		if h == running {
			least--
		}
	}
	return least > 0
}

func (c *chaos) member(number int) (p **process, name string) {
	if number < len(c.nodes) {
		return &c.nodes[number], nodeName(number)
	}
	return &c.workers[number-len(c.nodes)], fmt.Sprint("w", number-len(c.nodes))
}

func (c *chaos) harm(member int) string {
	p, name := c.member(member)
	freeze := c.random.IntN(3) == 0
	switch {
	case c.health[member] == dead:
		return ""
	case (*p).exited.Load():
		c.Fatalf("%s ended by itself", name)
	case freeze && c.health[member] == running:
		c.faults++
		c.health[member] = frozen
		(*p).signal(syscall.SIGSTOP)
		return "freeze " + name
	}
	c.faults++
	c.health[member] = dead
	(*p).kill()
	return "kill " + name
}

func (c *chaos) revive(member int) string {
	p, name := c.member(member)
	was := c.health[member]
	c.health[member] = running
	switch was {
	case frozen:
		(*p).signal(syscall.SIGCONT)
		return "thaw " + name
	case dead:
		*p = (*p).again()
		return "start " + name
	}
	return ""
}

// progresses wants the count of commits to rise twice, since the first rise may be old news.
func (c *chaos) progresses(after string, since time.Time) {
	const underWay = 2 * chaosWorkers * chaosBatch
	for _, margin := range []uint64{0, underWay} {
		from := c.job.committed()
		c.until("commits after "+after, func() bool {
			if c.job.watcher.exited.Load() {
				c.Fatalf("the job ended after %s", after)
			}
			return c.job.committed() > from+margin
		})
	}
	c.hasTwoCopies(c.js, c.job.id)
	c.inTime(after+": commits came", since)
	c.waits = append(c.waits, time.Since(since).Round(100*time.Millisecond))
}
